#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Device Configuration Overlay and Accessible Max Address on a mapped device: their table
# options, their data and their metadata. The rules are in tests/rules.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# The size that the usual overlay leaves
D=896

# overlay_map_is SIZE SHIFT: and nothing reaches the overlay's area.
overlay_map_is() {
	N=$D map_is "$@"
}

test_rule_30_a_table_without_features_has_none() {
	local message

	drive
	for message in dco_identify "dco_set 9" amac_native "security_password 01" \
		security_erase_prepare sanitize_block_erase "sanitize_overwrite 1"; do
		aborts unsupported msg "$message"
	done
	status_has features=none quirks=none
	disk_is_untouched
}

test_rule_30_table_options() {
	local line

	drive quirks erase-does-nothing,NATIVE-MAX-ABORTS dco_sectors $D features sanitize,security
	line=$(dmsetup table "$NAME")
	expect_in "$line" \
		" 7 features security,sanitize dco_sectors $D quirks native-max-aborts,erase-does-nothing"
	dmsetup reload "$NAME" --table "$line"
	status_has features=dco,security,sanitize "native_sectors=$D" "medium_sectors=$N"

	bad_table "'opal' is not one of dco,amac,security,sanitize" "$(table features dco,opal)"
	bad_table "'' is not one of" "$(table features dco,)"
	bad_table "'dco' is not one of native-max" "$(table quirks dco)"
	bad_table "amac cannot go with dco" "$(table features amac dco_sectors 8)"
	bad_table "amac cannot go with a 28-bit" "$(table features amac profile ibm-dbca)"
	bad_table "sanitize cannot go with a 28-bit" "$(table profile ibm-dbca features sanitize)"
	bad_table "needs the feature security or" "$(table quirks erase-skips-hidden)"
	bad_table "cannot go with native-max-aborts" \
		"$(table quirks native-max-aborts,native-max-is-count)"
	bad_table "dco_sectors is 0" "$(table dco_sectors 0)"
	bad_table "dco_sectors is above" "$(table dco_sectors $((N + 1)))"
	bad_table "max_sectors is above dco_sectors" "$(table max_sectors $((D + 1)) dco_sectors $D)"
}

test_rule_31_the_overlay_lowers_the_native_max_and_offset_mode_wraps_at_it() {
	drive features dco
	msg dco_set $((D - 1))
	expect_in "$(msg dco_identify)" "0002 0007 003f 03ff 0000 0000 0000 0180"
	overlay_map_is $D 0

	set_max_ext "$R" nonvolatile
	msg enable_offset
	overlay_map_is $((D - R)) "$R"
	set_max_ext $D
	overlay_map_is $D "$R"
	msg dco_freeze
	status_has freezes=dco
}

test_the_stored_overlay_overrides_the_table_and_needs_its_feature() {
	make_disk
	persistent_drive dco_sectors $D
	set_max_ext "$R" nonvolatile
	versions_are "2 2"
	dmsetup remove --retry "$NAME"
	fails_with "$EINVAL" persistent_drive
	expect_in "$(new_log)" "holds an overlay, which needs the feature dco"

	persistent_drive dco_sectors 8
	status_has "native_sectors=$D" "max_sectors=$R"
	set_max_ext $D nonvolatile
	msg dco_restore
	versions_are "2 2"
	create_again dco_sectors 8
	size_is "$N"
	disk_is_untouched
	map_is "$N" 0
}

test_rule_35_the_accessible_max_is_stored_and_keeps_the_data() {
	persistent_drive features amac
	msg amac_set $((R - 1))
	expect "$(msg amac_native)" $((N - 1))
	msg amac_freeze
	status_has security=frozen
	versions_are "2 2"
	create_again features amac
	disk_is_untouched
	map_is "$R" 0
}

run_tests
