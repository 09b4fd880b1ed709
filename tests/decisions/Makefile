# SPDX-License-Identifier: GPL-2.0-only
#
# Tables of what hpactl decides, which run on the host. The caller sets OUTPUT and KSELFTEST.

TOP := ../..
LIBRARIES := devmapper blkid json-c zlib libzstd
CFLAGS := -g -std=gnu11 -Wall -Werror -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	  -I$(TOP)/tools/hpactl -I$(TOP) -I$(TOP)/src -I$(TOP)/tools/include -I$(KSELFTEST) \
	  -fsanitize=address,undefined -fno-sanitize-recover=all -MMD -MP
SOURCES := $(filter-out %/main.c,$(wildcard $(TOP)/tools/hpactl/*/*.c $(TOP)/src/ata/*.c)) \
	   $(addprefix $(TOP)/src/features/,health/defects.c identity/like.c quirks/quirks.c)
OBJECTS := $(SOURCES:$(TOP)/%.c=$(OUTPUT)/%.o)
TABLES := $(patsubst %.c,$(OUTPUT)/%,$(wildcard *.c))

# A table replaces a function of hpactl's by defining __wrap_NAME.
wrapped = $(shell sed -n 's/^[a-z].*\<__wrap_\(\w*\).*/-Wl,--wrap=\1/p' $<)

$(OUTPUT)/tools/%.o: CFLAGS += -DVERSION='"test"'

$(TABLES): $(OUTPUT)/%: %.c $(OUTPUT)/hpactl.a
	$(CC) $(CFLAGS) $(LDFLAGS) $(wrapped) $< $(OUTPUT)/hpactl.a \
		$$(pkg-config --libs $(LIBRARIES)) -pthread -o $@

$(OUTPUT)/hpactl.a: $(OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(OUTPUT)/%.o: $(TOP)/%.c
	mkdir -p $(@D)
	$(CC) $(CFLAGS) -c $< -o $@

-include $(OBJECTS:.o=.d) $(TABLES:=.d)
