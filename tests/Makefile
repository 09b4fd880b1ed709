# SPDX-License-Identifier: GPL-2.0-only
#
# The kselftests, a collection for each subject. KSELFTEST is a kernel's
# tools/testing/selftests, and KDIR the headers of the kernel that they will run on.

KSELFTEST ?= ..
OUTPUT ?= $(CURDIR)/common
COLLECTION ?= dm-hpa-offset
SUBJECTS := ata dm sata hpactl stress

in_folder = $(MAKE) -C $(1) KSELFTEST=$(abspath $(KSELFTEST)) OUTPUT=$(abspath $(OUTPUT)) \
	$(if $(INSTALL_PATH),INSTALL_PATH=$(abspath $(INSTALL_PATH))/$(1)) COLLECTION=$(COLLECTION)/$(1)

.PHONY: all clean install emit_tests

all clean:
	+$(call in_folder,common) $@

install emit_tests:
	+$(call in_folder,common) $@
	+$(foreach subject,$(SUBJECTS),$(call in_folder,$(subject)) -f ../subject.mk $@ &&) true
