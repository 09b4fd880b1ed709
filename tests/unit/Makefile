# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the code that builds in userspace. The caller sets OUTPUT.

CFLAGS := -O2 -g -Wall -Werror -D_GNU_SOURCE -I../.. -I../../src -I../../tools/include \
	  -I../../tools/hpactl $(KSELFTEST:%=-I%) \
	  -fsanitize=address,undefined -fno-sanitize-recover=all
SOURCES := $(wildcard ../../src/ata/*.c ../../src/scsi/*.c) ../../src/sata/port/rules.c \
	   $(filter-out $(wildcard ../../src/features/*/dm-*.c),$(wildcard ../../src/features/*/*.c)) \
	   $(wildcard kernel/*.c)

$(OUTPUT)/%: %.c $(SOURCES) $(wildcard *.h ../helpers/*.h ../../*.h ../../src/*/*.h) \
	     $(wildcard ../../src/features/*/*.h ../../tools/include/*.h ../../tools/hpactl/*/*)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $< $(SOURCES) -lz -lmd -ljson-c -o $@

# The KUnit suites, with a stand-in for <kunit/test.h>
RULES := $(wildcard ../rules/*.c kernel/kunit/*.c)

$(OUTPUT)/rules: CFLAGS += -O0 -Ikernel
$(OUTPUT)/rules: SOURCES += $(RULES)
$(OUTPUT)/rules: $(RULES) $(wildcard ../rules/*.h kernel/kunit/*.h)
