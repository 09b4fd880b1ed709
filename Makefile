# SPDX-License-Identifier: GPL-2.0-only
#
# The commands for people. Kbuild describes the modules.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL ?= 6.12
FUZZ_SECONDS ?= 60
SOAK_MINUTES ?= 60
CORE_TESTS = map switching metadata ioctl reloading race messages offset $(CORE_CLIENTS)
# All but the case that needs scsi_debug, which Debian does not build for arm64
CORE_CLIENTS = $(addprefix clients:,hdparm smartctl sg_ SCSI UNC SG_IO transfer testdisk reported)

RELEASE = $(shell cut -s -d'"' -f2 "$(KDIR)/include/generated/utsrelease.h" 2> /dev/null || uname -r)
MODULE_DIR = $(DESTDIR)/lib/modules/$(RELEASE)/updates
DEPMOD = $(if $(DESTDIR),:,depmod $(RELEASE))

.PHONY: module hpactl install uninstall deb into-kernel demo demo-vm shell audit survey kselftest \
	test test-all test-debug test-arm64 test-cross test-install soak fuzz bench lint docs clean help

module: ## build the modules for the running kernel, or for KDIR=; MINIMAL=1 builds only the core
	+@tools/make-module "$(KDIR)"

hpactl: ## build build/tools/hpactl
	$(MAKE) -C tools

install: module hpactl ## install them all; takes DESTDIR= and PREFIX=
	$(MAKE) -C tools install
	install -D -m 644 -t "$(MODULE_DIR)" dm_hpa_offset.ko
	if grep -q sata_hpa_offset modules.order; then \
		install -m 644 -t "$(MODULE_DIR)" sata_hpa_offset.ko; fi
	$(DEPMOD)

uninstall: ## undo that; hidden areas stay hidden
	$(MAKE) -C tools uninstall
	rm -f "$(MODULE_DIR)/dm_hpa_offset.ko" "$(MODULE_DIR)/sata_hpa_offset.ko"
	$(DEPMOD)

deb: ## build a DKMS package and one for hpactl, in build/deb
	@tools/make-deb

into-kernel: ## copy the target, its page of the manual and its tests into the kernel tree LINUX=
	@tools/into-kernel "$(LINUX)"

demo: ## hide a file system and bring it back, in a guest
	@tools/demo/run $(KERNEL) offset

demo-vm: ## wipe a virtual machine, and restore it from its boot menu; KERNEL=host uses this machine
	@tools/demo/run $(KERNEL) recovery

shell: ## a prompt in a guest that has the module loaded; KERNEL=latest, 6.1, a tree or a release
	@tools/demo/run $(KERNEL) shell

# As they were typed: neither make nor a shell expands them.
unexport CMD OPTIONS
audit: export AUDIT_CMD := $(value CMD)
audit: export AUDIT_OPTIONS := $(value OPTIONS)
audit: ## try CMD='wiper ... {}' on hidden areas, in a guest; OPTIONS= are hpactl audit's
	@tools/guest/audit $(KERNEL) "$$AUDIT_OPTIONS" "$$AUDIT_CMD"

survey: ## audit Debian's tools, or those in T=, for the table in the manual
	@tools/survey $(KERNEL) $(T)

kselftest: ## run the kselftests, or those in T=, on this machine; as root, after make install
	@tools/kselftest "$(KDIR)" $(T)

test: ## the tests on the latest kernel and 6.1, or KERNELS=; T=file, folder, file:case or -file
	@tests/run $(T)

test-all: ## every test on three kernels, then the next four
	@HPA_EVERYWHERE=1 KERNELS="latest 6.12 6.1" tests/run
	@$(MAKE) --no-print-directory test-debug T=
	@$(MAKE) --no-print-directory test-arm64 T=
	@$(MAKE) --no-print-directory test-cross
	@$(MAKE) --no-print-directory test-install

test-debug: ## the tests on a kernel with KASAN, lockdep, kmemleak and fault injection
	@KERNELS=debug tests/run $(T)

test-arm64: ## the core's tests, or those in T=, in an arm64 guest with pages of 16 KiB
	@HPA_ARCH=arm64 KERNELS=6.12 tests/run $(or $(T),$(CORE_TESTS))

test-cross: ## compile both modules for armhf and s390x, with warnings as errors
	@tests/cross-compile

test-install: ## follow the manual on a bare Debian 12 and 13, upgrade included; uses sudo
	@tests/install/run

soak: ## the four races of writes against changes of map, for SOAK_MINUTES= in all
	@HPA_SOAK_SECONDS=$$(($(SOAK_MINUTES) * 15)) tests/run race:astray

fuzz: ## run each fuzzer for FUZZ_SECONDS=
	@tests/fuzz/run -max_total_time=$(FUZZ_SECONDS)

bench: ## compare with dm-linear, in guests; KERNELS=host measures this machine
	@tests/bench/run

lint: ## checkpatch, sparse, shellcheck, and a compile for four kernels
	@tools/lint

docs: ## the manual as HTML, in build/docs
	@tools/make-docs

clean: ## remove what was built, but not the cache
	bash -c '. tools/guest/lib.sh && rm -rf "$$BUILD"'
	rm -rf build Module.symvers modules.order
	rm -f *.ko *.mod *.mod.c *.o .*.o .*.cmd
	find src tests \( -name '*.o' -o -name '.*.cmd' \) -delete

help: ## this list
	@awk -F ':.*## ' '/^[a-z]/ && NF == 2 { printf "  make %-13s %s\n", $$1, $$2 }' Makefile
