# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the code that builds in userspace. tests/run sets OUTPUT and KSELFTEST.

CFLAGS := -O2 -g -Wall -Werror -D_GNU_SOURCE -I../.. -I$(KSELFTEST) \
	  -fsanitize=address,undefined -fno-sanitize-recover=all
SOURCES := $(wildcard ../../ata/*.c)

$(OUTPUT)/%: %.c $(SOURCES) $(wildcard *.h ../../*.h ../../ata/*.h)
	mkdir -p $(@D)
	$(CC) $(CFLAGS) $< $(SOURCES) -o $@
