# SPDX-License-Identifier: GPL-2.0-only
#
# The kselftests. KSELFTEST is a kernel's tools/testing/selftests, and KDIR the
# headers of the kernel that they will run on.

KSELFTEST ?= ..
KDIR ?= /lib/modules/$(shell uname -r)/build

CFLAGS += -O2 -Wall -Werror -D_GNU_SOURCE= -I$(KSELFTEST)

TEST_PROGS := $(filter-out lib.sh,$(sort $(wildcard *.sh)))
TEST_FILES := lib.sh metadata-v1.img metadata-v2.img ../README.md ../Documentation/hpa-offset.rst \
	      ../Documentation/testing-disk-tools.rst ../Documentation/images.rst \
	      ../Documentation/audit.rst ../tools/hpactl/completion.bash
TEST_GEN_FILES := $(basename $(notdir $(wildcard helpers/*.c))) dm-fake-erase.ko boot-sector.bin

include $(KSELFTEST)/lib.mk

# Static, since linking at run time is what takes longest in an emulated guest.
$(OUTPUT)/%: helpers/%.c $(wildcard helpers/*.h)
	$(CC) $(CFLAGS) -static -pthread $< -o $@

$(OUTPUT)/%.bin: helpers/%.S
	$(CC) -c $< -o $@.o
	objcopy -O binary -j .text $@.o $@

$(OUTPUT)/dm-fake-erase.ko: module/Kbuild module/dm-fake-erase.c
	mkdir -p $(OUTPUT)/module-build
	cp $^ $(OUTPUT)/module-build
	$(MAKE) -C $(KDIR) M=$(OUTPUT)/module-build $(KERNEL_COMPILER) \
		CONFIG_DEBUG_INFO_BTF_MODULES= modules
	cp $(OUTPUT)/module-build/$(@F) $@

EXTRA_CLEAN := $(OUTPUT)/module-build
