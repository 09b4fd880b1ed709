#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Address Offset on a mapped device: its data and its read-ahead. The rules are in tests/rules.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_rule_14_offset_mode_shows_the_protected_area() {
	drive
	set_max "$R" nonvolatile
	set_max 100
	msg set_features 0x09
	status_has offset=on "max_sectors=$P" "nv_max_sectors=$R"
	expect "$(sectors show "$DEV")" "0+$P=disk:$((START + R))"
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
	msg set_features 0xcc
	status_has offset=off revert=on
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

test_the_table_chooses_the_profile() {
	local profile

	drive
	for profile in generic ibm-dbca ibm-60gxp wd-hc310 hitachi-5k320 toshiba-mk6017; do
		reload profile $profile
		status_has profile=$profile
	done
	set_max "$R" nonvolatile
	fails_with "$EIO" set_max 100 nonvolatile
	status_has last_error=idnf reason=nv-used
}

run_tests
