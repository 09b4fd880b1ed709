# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the code that builds in userspace. The caller sets OUTPUT.

CFLAGS := -O2 -g -Wall -Werror -D_GNU_SOURCE -I../.. $(KSELFTEST:%=-I%) \
	  -fsanitize=address,undefined -fno-sanitize-recover=all
SOURCES := $(wildcard ../../ata/*.c) ../../dm-hpa-offset-record.c

$(OUTPUT)/%: %.c $(SOURCES) $(wildcard *.h ../../*.h ../../ata/*.h)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $< $(SOURCES) -lz -o $@
