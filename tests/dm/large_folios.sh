#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A cap that ends on a page, but inside a large folio of the device's cache: rule 20.
# Writeback fills the part of a folio that is past the end with zeroes.
#
# Kernels: 6.15 or later

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# In sectors: the first folio, and a cap inside it
N=16384 FOLIO=256 CAP=128

test_rule_20_folio_cut_by_the_cap_does_not_overwrite_its_hidden_part() {
	drive
	keep_open
	sectors -b write "$DEV" 0 $FOLIO
	set_max $CAP
	sectors -b write "$DEV" 0 8
	sync "$DEV"
	set_max "$N"
	expect "$(sectors -b show "$DEV" 0 $FOLIO)" "0+$FOLIO=host:0"
	sectors -b write "$DEV" $CAP
	sync "$DEV"
	disk_changed "$START+$FOLIO=host:0"
}

run_tests
