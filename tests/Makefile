# SPDX-License-Identifier: GPL-2.0-only
#
# The kselftests, a collection for each subject. KSELFTEST is a kernel's
# tools/testing/selftests, and KDIR the headers of the kernel that they will run on.
# TESTS limits run_tests to some files or folders, as in TESTS="map ata".

KSELFTEST ?= ..
OUTPUT ?= $(CURDIR)
COLLECTION ?= dm-hpa-offset
SUBJECTS := $(wildcard ata dm sata hpactl stress)
OBJECTS := $(abspath $(OUTPUT))/objects
INSTALLED := $(abspath $(OUTPUT))/installed

# In a kernel tree that has been built, the tests' modules are for that kernel.
TREE := $(abspath $(or $(O),$(KSELFTEST)/../../..))
ifneq ($(wildcard $(TREE)/Module.symvers),)
export KDIR ?= $(TREE)
endif

# The kernel's own make may have started this one. Kbuild would then overlook M=.
unexport sub_make_done

in_folder = $(MAKE) -C $(1) KSELFTEST=$(abspath $(KSELFTEST)) OUTPUT=$(OBJECTS) \
	$(if $(INSTALL_PATH),INSTALL_PATH=$(abspath $(INSTALL_PATH))/$(1)) COLLECTION=$(COLLECTION)/$(1)

.PHONY: all clean install emit_tests run_tests

all:
	mkdir -p $(OBJECTS)
	+$(call in_folder,common) $@

clean:
	rm -rf $(OBJECTS) $(INSTALLED)

install: all
install emit_tests:
	+$(call in_folder,common) $@
	+$(foreach subject,$(SUBJECTS),$(call in_folder,$(subject)) -f ../subject.mk $@ &&) true

# The scripts look for their programs beside their shell helpers, so they run from an installation.
run_tests:
	rm -rf $(INSTALLED)
	$(MAKE) INSTALL_PATH=$(INSTALLED)/$(COLLECTION) install
	cp -r $(KSELFTEST)/run_kselftest.sh $(KSELFTEST)/kselftest $(INSTALLED)
	$(MAKE) -s --no-print-directory emit_tests > $(INSTALLED)/all
	$(foreach test,$(TESTS),grep -qE '/$(test):|:$(test)\.sh' $(INSTALLED)/all || \
		{ echo "There is no test '$(test)'." >&2; exit 1; };)
	grep -E $(foreach test,$(or $(TESTS),.*),-e '/$(test):|:$(test)\.sh') $(INSTALLED)/all \
		> $(INSTALLED)/kselftest-list.txt
	$(INSTALLED)/run_kselftest.sh
