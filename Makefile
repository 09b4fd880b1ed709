# SPDX-License-Identifier: GPL-2.0-only
#
# The commands for people. Kbuild describes the module.

KDIR ?= /lib/modules/$(shell uname -r)/build
KERNEL ?= 6.12
FUZZ_SECONDS ?= 60

.PHONY: module demo shell test test-debug fuzz lint clean help

module: ## build the module for the running kernel, or for KDIR=
	@test -f "$(KDIR)/Makefile" || { \
		echo "There are no kernel headers in $(KDIR)."; \
		echo "Install linux-headers-$$(uname -r) (Debian, Ubuntu) or kernel-devel (Fedora),"; \
		echo "or set KDIR. 'make demo' and 'make test' need no headers."; \
		exit 1; } >&2
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

demo: ## hide a file system and bring it back, in a guest
	@tools/demo/run -k $(KERNEL) offset

shell: ## a prompt in a guest that has the module loaded; KERNEL=6.1 for the other
	@tools/demo/run -k $(KERNEL)

test: ## all the tests, or T=file or T=file:case; KERNELS=6.12 for one kernel
	@tests/run $(T)

test-debug: ## the same on a kernel with KASAN, lockdep, kmemleak and fault injection
	@KERNELS=debug tests/run $(T)

fuzz: ## run each fuzzer for FUZZ_SECONDS=
	@tests/fuzz/run -max_total_time=$(FUZZ_SECONDS)

lint: ## checkpatch, sparse and shellcheck
	@tools/lint

clean: ## remove what was built, but not the cache
	rm -rf build Module.symvers modules.order
	rm -f *.ko *.mod *.mod.c *.o .*.o .*.cmd ata/*.o ata/.*.cmd

help: ## this list
	@awk -F ':.*## ' 'NF == 2 { printf "  make %-13s %s\n", $$1, $$2 }' Makefile
