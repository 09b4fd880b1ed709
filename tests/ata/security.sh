#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The SET MAX security extension: rules 12 and 13.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

locked_drive() {
	drive max_sectors "$R"
	msg set_max_password c0ffee
	msg set_max_lock
}

test_rule_12_lock_and_unlock() {
	drive max_sectors "$R"
	aborts no-password msg set_max_lock
	aborts not-locked msg set_max_unlock 00
	msg set_max_password 1111
	msg set_max_password 2222
	aborts not-locked msg set_max_unlock 2222
	msg set_max_lock
	status_has security=locked unlock_tries=5
	aborts locked msg set_max_lock
	aborts locked msg set_max_password 3333
	aborts wrong-password msg set_max_unlock 1111
	msg set_max_unlock 22220000
	status_has security=unlocked
	set_max "$N"
}

test_rule_12_freeze_works_from_every_other_state() {
	local step steps

	drive
	for steps in 0 1 2; do
		((steps < 1)) || msg set_max_password 01
		((steps < 2)) || msg set_max_lock
		msg set_max_freeze
		status_has security=frozen
		for step in "password 01" lock "unlock 01" freeze; do
			fails_with "$EIO" msg "set_max_$step"
		done
		status_has security=frozen reason=frozen
		msg reset power
	done
}

test_rule_3_set_max_aborts_while_locked_or_frozen() {
	locked_drive
	aborts locked set_max "$N"
	aborts locked set_max_ext "$N" nonvolatile
	msg set_max_freeze
	aborts frozen set_max 100
	aborts frozen set_max_ext "$N"
	map_is "$R" 0
}

test_rule_13_five_wrong_passwords_end_all_attempts() {
	local left

	locked_drive
	for left in 4 3 2 1 0; do
		fails_with "$EIO" msg set_max_unlock bad
		status_has unlock_tries=$left reason=wrong-password
	done
	aborts no-tries msg set_max_unlock c0ffee
}

test_rule_13_all_32_bytes_of_the_password_count() {
	local first_31

	printf -v first_31 'ab%.0s' {1..31}
	drive
	msg set_max_password "${first_31}01"
	msg set_max_lock
	aborts wrong-password msg set_max_unlock "${first_31}02"
	msg set_max_unlock "${first_31^^}01"
	msg set_max_lock
	status_has unlock_tries=5
}

test_rule_13_lock_survives_resets_and_ends_at_power_on() {
	locked_drive
	aborts wrong-password msg set_max_unlock bad
	msg reset soft
	msg reset hard
	status_has security=locked unlock_tries=4
	msg set_max_unlock c0ffee
	msg set_max_lock
	msg reset power
	status_has security=inactive
	aborts no-password msg set_max_lock
}

test_password_is_never_shown() {
	local shown

	locked_drive
	fails_with "$EINVAL" msg set_max_unlock c0ffee c0ffee
	fails_with "$EINVAL" msg c0ffee
	shown=$(dmsetup table --showkeys "$NAME"; dmsetup status "$NAME"; new_log)
	[[ $shown != *c0ffee* ]]
}

run_tests
