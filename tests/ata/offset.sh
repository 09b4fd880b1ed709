#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Address Offset: rules 14 to 19, and the profiles.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_rule_14_offset_mode_needs_a_non_volatile_HPA() {
	drive
	aborts no-hpa msg enable_offset
	set_max "$R"
	aborts no-hpa msg enable_offset
	set_max "$R" nonvolatile
	set_max 100
	msg set_features 0x09
	status_has offset=on "max_sectors=$P" "nv_max_sectors=$R"
	expect "$(sectors show "$DEV")" "0+$P=disk:$((START + R))"
}

test_rule_15_only_a_volatile_set_max_works_in_offset_mode() {
	drive max_sectors "$R"
	msg enable_offset
	aborts nv-in-offset set_max "$N" nonvolatile
	aborts above-native set_max $((N + 1))
	set_max "$N"
	status_has offset=on "max_sectors=$N" "nv_max_sectors=$R" nv_set=allowed
}

test_rule_16_disable_hard_reset_and_power_on_end_offset_mode() {
	local way

	drive max_sectors "$R"
	for way in disable_offset "set_features 0x89" "reset hard" "reset power"; do
		msg enable_offset
		set_max "$N"
		msg "$way"
		expect "$(sectors show "$DEV")" "0+$R=disk:$START"
	done
}

test_rule_16_soft_reset_ends_it_only_with_revert_on() {
	drive max_sectors "$R"
	msg enable_offset
	msg reset soft
	status_has offset=on revert=off
	msg set_features 0xcc
	msg set_features 0x66
	msg reset soft
	status_has offset=on
	msg set_features 0xcc
	msg reset soft
	status_has offset=off revert=on "max_sectors=$R"
	msg reset hard
	status_has revert=off
}

test_rule_17_identify_shows_support_and_mode() {
	drive max_sectors "$R"
	identify
	bit_is 83 7 1
	bit_is 86 7 0
	msg enable_offset
	identify
	bit_is 86 7 1
	expect "${ID[60]} ${ID[100]}" "$P $P"
}

test_rule_18_repeating_a_switch_changes_nothing() {
	drive max_sectors "$R"
	set_max 100
	msg disable_offset
	size_is 100
	msg enable_offset
	set_max "$N"
	msg enable_offset
	status_has offset=on "max_sectors=$N"
}

test_rule_18_lock_and_freeze_stop_both_switches() {
	drive max_sectors "$R"
	msg set_max_password 01
	msg set_max_lock
	aborts locked msg enable_offset
	msg set_max_unlock 01
	msg enable_offset
	msg set_max_freeze
	aborts frozen msg disable_offset
	status_has offset=on
}

read_ahead_is() {
	expect "$(blockdev --getra "$DEV")" "$1"
}

test_rule_19_the_60GXP_does_not_look_ahead_in_offset_mode() {
	drive max_sectors "$R" profile ibm-60gxp
	blockdev --setra 512 "$DEV"
	msg enable_offset
	status_has lookahead=off
	read_ahead_is 0
	reload max_sectors "$R" profile ibm-60gxp
	read_ahead_is 0
	msg disable_offset
	status_has lookahead=on
	read_ahead_is 512
}

test_rule_19_other_drives_look_ahead_until_told_not_to() {
	drive max_sectors "$R"
	blockdev --setra 512 "$DEV"
	msg enable_offset
	read_ahead_is 512
	msg set_features 0x55
	msg set_features 0x55
	status_has lookahead=off
	read_ahead_is 0
	msg set_features 0xaa
	read_ahead_is 512
}

# works_if 0|1 MESSAGE...
works_if() {
	if (($1)); then
		msg "${@:2}"
	else
		aborts unsupported msg "${@:2}"
	fi
}

# profile_is NAME LBA48 SECURITY OFFSET SECOND_SET_ERROR
profile_is() {
	reload profile "$1"
	identify
	bit_is 83 10 "$2"
	bit_is 86 10 "$2"
	bit_is 83 8 "$3"
	bit_is 83 7 "$4"
	set_max "$R" nonvolatile
	fails_with "$EIO" set_max 100 nonvolatile
	status_has "profile=$1" "last_error=$5" reason=nv-used
	works_if "$2" read_native_max_ext
	works_if "$3" set_max_password 01
	works_if "$4" enable_offset
	msg reset hard
}

test_each_profile_has_its_own_features() {
	drive
	profile_is generic 1 1 1 abrt
	profile_is ibm-dbca 0 0 1 abrt
	profile_is ibm-60gxp 0 1 1 abrt
	profile_is toshiba-mk6017 0 0 0 idnf
	profile_is wd-hc310 1 1 0 abrt
	profile_is hitachi-5k320 1 1 0 abrt
}

run_tests
