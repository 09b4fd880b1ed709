# SPDX-License-Identifier: GPL-2.0-only
#
# What the kselftests share: the shell helpers, programs, modules and samples.

KDIR ?= /lib/modules/$(shell uname -r)/build

CFLAGS += -O2 -Wall -Werror -D_GNU_SOURCE= -I$(KSELFTEST)

MODULES := $(patsubst ../module/%.c,%.ko,$(wildcard ../module/*.c))

TEST_FILES := $(wildcard *.sh *.img *.gz) $(addprefix ../../,README.md dkms.conf \
	tools/guest/warnings.awk tools/hpactl/completion.bash tools/hpactl/hpactl.8 \
	tools/offset-commands $(addprefix tools/reference/,drive-control.sh imager wiper) \
	$(addprefix Documentation/,audit.rst hpa-offset.rst images.rst testing-disk-tools.rst))
TEST_GEN_FILES := $(basename $(notdir $(wildcard ../helpers/*.c))) $(MODULES) \
	boot-sector.bin boot-wiper.bin

include $(KSELFTEST)/lib.mk

# Static, since linking at run time is what takes longest in an emulated guest.
$(OUTPUT)/%: ../helpers/%.c $(wildcard ../helpers/*.h)
	$(CC) $(CFLAGS) -static -pthread $< -o $@

$(OUTPUT)/%.bin: ../helpers/%.S
	$(CC) -c $< -o $@.o
	objcopy -O binary -j .text $@.o $@

$(addprefix $(OUTPUT)/,$(MODULES)) &: $(wildcard ../module/*) $(KDIR)/Module.symvers
	mkdir -p $(OUTPUT)/module-build
	cp ../module/* $(OUTPUT)/module-build
	$(MAKE) -C $(KDIR) M=$(OUTPUT)/module-build CONFIG_DEBUG_INFO_BTF_MODULES= modules
	cp $(OUTPUT)/module-build/*.ko $(OUTPUT)

EXTRA_CLEAN := $(OUTPUT)/module-build
