# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl, and the files that are installed with it. O is where to build.

O ?= ../build/tools
PREFIX ?= /usr/local
UNITDIR ?= $(PREFIX)/lib/systemd/system
CFLAGS ?= -O2 -g

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' ../dkms.conf)
LIBRARIES := devmapper blkid json-c zlib libzstd
SOURCES := $(wildcard hpactl/*/*.c) ../src/ata/record.c ../src/ata/profile.c \
	   ../src/ata/features.c ../src/ata/taskfile.c ../src/features/identity/like.c \
	   ../src/features/health/defects.c ../src/features/quirks/quirks.c
HEADERS := $(wildcard hpactl/*/*.h include/*.h ../*.h ../src/ata/*.h ../src/features/*/*.h)

PROGRAM := $(DESTDIR)$(PREFIX)/sbin/hpactl
MAN_PAGE := $(DESTDIR)$(PREFIX)/share/man/man8/hpactl.8
COMPLETION := $(DESTDIR)$(PREFIX)/share/bash-completion/completions/hpactl
UNIT := $(DESTDIR)$(UNITDIR)/hpactl.service

.PHONY: install uninstall

$(O)/hpactl: $(SOURCES) $(HEADERS) ../dkms.conf
	@pkg-config --exists $(LIBRARIES) || { echo "hpactl needs these; on Debian, install:" \
		"pkg-config libdevmapper-dev libblkid-dev libjson-c-dev zlib1g-dev libzstd-dev"; \
		exit 1; } >&2
	mkdir -p $(O)
	$(CC) -std=gnu11 -Wall -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
		-Ihpactl -Iinclude -I.. -I../src $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(SOURCES) \
		$$(pkg-config --libs $(LIBRARIES)) -pthread -o $@

install: $(O)/hpactl
	install -D -m 755 $< "$(PROGRAM)"
	install -D -m 644 hpactl/hpactl.8 "$(MAN_PAGE)"
	install -D -m 644 hpactl/completion.bash "$(COMPLETION)"
	sed 's|@PREFIX@|$(PREFIX)|' hpactl/hpactl.service.in | \
		install -D -m 644 /dev/stdin "$(UNIT)"

uninstall:
	rm -f "$(PROGRAM)" "$(MAN_PAGE)" "$(COMPLETION)" "$(UNIT)"
