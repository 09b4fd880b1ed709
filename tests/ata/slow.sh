#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Cases that spend seconds waiting for a clock.
#
# Kernels: first
# Slow
# Needs: hdparm

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

is_in_standby() {
	[[ $(hdparm -C "$DEV") == *"drive state is:  standby"* ]]
}

test_rule_53_the_timer_runs_from_the_last_use() {
	local began

	drive
	hdparm -S 1 "$DEV"
	sleep 3
	began=$SECONDS
	sectors show "$DEV" 8 1
	wait_until is_in_standby
	((SECONDS - began >= 4))
	msg reset power
	says "drive state is: active/idle" hdparm -C "$DEV"
}

test_rule_62_an_erase_takes_its_time_and_says_so() {
	local began=$SECONDS

	drive "${BOTH[@]}" erase_seconds 3
	says "2min for SECURITY ERASE UNIT. 2min for ENHANCED" hdparm -I "$DEV"
	msg security_password 01
	erase
	((SECONDS - began >= 3))
	disk_changed "$START+$N=zero"

	reload "${BOTH[@]}" erase_seconds 36001
	says "602min for SECURITY ERASE UNIT" hdparm -I "$DEV"
	bad_table "erase_seconds needs the feature" "$(table erase_seconds 1)"
	bad_table "up to 3931920" "$(table "${BOTH[@]}" erase_seconds 3931921)"
}

has_progress() {
	[[ $(dmsetup status "$NAME") == *" erasing="[1-9]* ]]
}

test_rule_62_a_slow_erase_does_not_hold_up_a_suspend_a_power_cycle_or_a_removal() {
	drive "${BOTH[@]}" erase_seconds 200
	msg security_password 01
	fails_with "$EIO" erase &
	wait_until has_progress
	msg reset power
	wait $!
	status_has password=locked erasing=none

	msg security_unlock 01
	reload "${BOTH[@]}" erase_seconds 100000
	msg sanitize_block_erase
	dmsetup suspend "$NAME"
	dmsetup resume "$NAME"
	status_has sanitize=running
	dmsetup remove --retry "$NAME"
}

test_rule_47_a_detach_does_not_wait_for_an_erase_that_came_through_the_port() {
	drive features security erase_seconds 3600
	attach
	hdparm --security-set-pass p "$SD"
	hdparm --security-erase p "$SD" &
	wait_until has_status erasing=0
	msg detach_sata
	wait $! || true
	! has_status erasing=none || fail "the detach has ended the erase"

	# A table without that time lets the erase finish.
	reload features security
	wait_until has_status erasing=none password=none
	disk_changed "$START+$N=zero"
}

test_nwipe_wipes_the_user_area_alone() {
	need_guest "would run nwipe unattended"
	need_programs nwipe
	drive max_sectors "$R"
	nwipe --autonuke --nogui --nowait --method zero --verify off --noblank --logfile nwipe.log \
		"$DEV"
	disk_changed "$START+$R=zero"
}

run_tests
