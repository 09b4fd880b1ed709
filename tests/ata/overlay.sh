#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Device Configuration Overlay, Accessible Max Address, and the quirks of the native
# max: rules 30 to 36, and 48.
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
	disk_changed ""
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
	expect "$(msg read_native_max_ext)" $((D - 1))
	aborts above-native set_max_ext $((D + 1))
	expect_in "$(msg dco_identify)" "0002 0007 003f 03ff 0000 0000 0000 0180"
	overlay_map_is $D 0

	set_max_ext "$R" nonvolatile
	msg enable_offset
	overlay_map_is $((D - R)) "$R"
	set_max_ext $D
	overlay_map_is $D "$R"
}

# dco_aborts REASON CODE FEATURE
dco_aborts() {
	expect_in "$(msg ata 0xb1 "$3" 0 0 0)" "status=0x51 error=0x04 count=$2 "
	status_has "reason=$1"
}

test_rules_32_to_34_refusals_and_their_codes() {
	drive dco_sectors $D features security
	aborts dco-exists msg dco_set 99
	dco_aborts unsupported 8 0xc4
	set_max 100
	dco_aborts hpa-exists 6 0xc0

	set_max 100 nonvolatile
	set_max $D
	dco_aborts hpa-exists 6 0xc0
	msg reset hard
	set_max $D nonvolatile
	msg set_max_freeze
	dco_aborts frozen 5 0xc0
	msg security_password 01
	msg reset power
	dco_aborts security-locked 2 0xc0
	msg security_unlock 01

	msg dco_freeze
	msg reset hard
	dco_aborts dco-frozen 1 0xc0
	aborts dco-frozen msg dco_identify
	size_is $D
	msg security_disable 01
	msg reset power
	msg dco_restore
	aborts above-native msg dco_set "$N"
	map_is "$N" 0
}

# set_with_flip OFFSET MASK [OFFSET MASK]: DCO SET with the drive's own data, but for these bits
set_with_flip() {
	local bytes

	sg_raw -r 512 -o data "$DEV" 85 08 0e 00 c2 00 01 00 00 00 00 00 00 40 b1 00
	read -rd '' -a bytes < <(od -An -v -tu1 data) || true
	for (( ; $#; )); do
		bytes[$1]=$((bytes[$1] ^ $2))
		shift 2
	done
	printf %b "$(printf '\\x%02x' "${bytes[@]}")" > data
	sg_raw -s 512 -i data "$DEV" 85 0a 06 00 c3 00 01 00 00 00 00 00 00 40 b1 00
}

test_rule_34_bad_data_changes_nothing() {
	need_programs sg_raw
	drive features dco
	fails_with "lba=0xff0000" set_with_flip 6 0x80
	status_has reason=bad-checksum
	fails_with "lba=0x078000" set_with_flip 14 0x80 511 0x80
	status_has reason=dco-feature "max_sectors=$N"
	set_with_flip 6 0x80 511 0x80
	size_is $D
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
	disk_changed ""
}

test_rule_35_amac_replaces_SET_MAX_and_keeps_the_data() {
	persistent_drive features amac
	identify
	bit_is 119 8 1
	bit_is 82 10 0
	bit_is 83 7 0
	aborts unsupported msg read_native_max_ext
	aborts unsupported msg set_max_freeze
	aborts above-native msg amac_set "$N"
	msg amac_set $((R - 1))
	expect "$(msg amac_native)" $((N - 1))
	aborts unsupported msg enable_offset
	versions_are "2 2"
	create_again features amac
	disk_changed ""
	map_is "$R" 0
}

test_rule_36_one_set_for_each_power_cycle() {
	drive features amac
	msg amac_set 99
	msg reset hard
	aborts nv-used msg amac_set 199
	msg reset power
	size_is 100
	msg amac_freeze
	msg reset hard
	aborts frozen msg amac_set 199
	msg reset power
	msg amac_set 199
	size_is 200
}

test_rule_48_native_max_is_count() {
	drive quirks native-max-is-count max_sectors "$R"
	expect "$(msg read_native_max_ext)" "$N"
	aborts above-native set_max_ext $((N + 2))
	set_max_ext $((N + 1))
	identify
	expect "${ID[100]}" $((N + 1))
	expect_in "$(msg ata 0x42 0 1 "$N" 0x40)" "status=0x51 error=0x10"
	status_has last_error=idnf reason=no-such-block
	map_is "$N" 0
}

test_rule_48_native_max_aborts_until_a_reload_cures_it() {
	drive max_sectors "$R"
	set_max 100
	reload quirks native-max-aborts
	aborts quirk msg read_native_max
	aborts unpaired msg set_max 199
	size_is 100
	reload
	set_max 200
}

run_tests
