#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# SMART, as stock programs read it. The rules are in tests/rules.
#
# Kernels: first
# Needs: smartctl skdump

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

has_no_complaint() {
	local said

	said=$(smartctl -d sat -x "$IT" && smartctl -d sat -a "$IT" && skdump "sat16:$IT")
	expect_in "$said" "test result: PASSED" "No Errors Logged" "Overall Status: GOOD" \
		"Attribute Parsing Verification: Good" "NCQ Command Error log"
	said=${said//WHEN_FAILED/}
	! grep -iE 'warning|failed|invalid|checksum|No such' <<< "${said//prefailure warning/}" ||
		fail "a program has complained"
}

test_a_new_drive_is_healthy() {
	on_both has_no_complaint features smart
}

test_rule_58_it_can_be_turned_off_and_counts_power_cycles() {
	drive features smart
	smartctl -d sat -s off "$DEV"
	msg reset power
	says "SMART support is: Disabled" smartctl -d sat -i "$DEV"
	smartctl -d sat -s on "$DEV"
	says "Power_Cycle_Count 0x0032 100 100 000 Old_age Always - 2 " smartctl -d sat -A "$DEV"
	# By HDIO_DRIVE_CMD and HDIO_DRIVE_TASK
	says "Current_Pending_Sector" smartctl -d ata -H -A "$DEV"
}

test_a_drive_of_28_bits_has_the_older_logs() {
	drive profile ibm-60gxp features smart bad_sectors 300
	! sectors show "$DEV" 300 1 2> /dev/null || fail "it could be read"
	says "Error: UNC 1 sectors at LBA = 0x0000012c = 300" smartctl -d sat -x "$DEV"
}

run_tests
