#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The messages of SET MAX and its security extension, and what the status and the log then say.
# The rules behind them are in tests/rules.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_each_message_of_SET_MAX_reaches_the_drive() {
	drive
	aborts unpaired msg set_max 99
	expect "$(msg read_native_max)" $((N - 1))
	status_has reason=unpaired
	msg set_max 499 nonvolatile
	status_has nv_max_sectors=500 nv_set=used set_by=lba28 last_error=none reason=none
	set_max 550 volatile
	msg reset soft
	status_has max_sectors=550 nv_max_sectors=500
	msg reset hard
	size_is 500

	set_max "$N" nonvolatile
	msg reset hard
	aborts above-native set_max_ext $((2 ** 48))
	set_max_ext "$R" nonvolatile
	status_has set_by=lba48
	set_max_ext 100
	msg reset power
	map_is "$R" 0
}

test_the_registers_of_any_command_come_back() {
	big_drive 300000000
	expect "$(msg ata 0xf8 0 0 0 0x40)" "status=0x50 error=0x00 count=0 lba=268435455 device=0x4f"
	expect "$(msg ata 0xf9 4 0 99 0x40)" "status=0x50 error=0x00 count=0 lba=99 device=0x40"
	size_is 100
	expect_in "$(msg ata 0x40 0 2 99 0x40)" "status=0x51 error=0x04"
	status_has reason=past-max
	expect "$(msg read_native_max_ext)" 299999999
	expect "$(msg read_native_max)" 268435455
	msg set_max 268435455
	size_is 300000000
}

test_rule_2_bios_status_and_malformed_messages_keep_a_pair() {
	drive
	msg read_native_max
	sectors write "$DEV" 0
	state
	fails_with "$EINVAL" msg set_max ninety
	msg set_max 99
	size_is 100
}

test_rule_2_named_security_message_is_never_set_max_address() {
	drive
	msg read_native_max
	msg set_max_password 01
	status_has security=unlocked "max_sectors=$N"
}

test_rule_11_a_refusal_is_logged_and_changes_nothing() {
	local before

	drive
	set_max 100
	before=$(state)
	aborts above-native set_max $((N + 1)) nonvolatile
	aborts no-hpa msg enable_offset
	expect "$(state)" "$before"
	expect_in "$(new_log)" "$NAME (" "refused: above-native" "refused: no-hpa"
	map_is 100 0
}

test_a_password_is_32_bytes_of_hex_padded_with_zeroes() {
	local first_31

	printf -v first_31 'ab%.0s' {1..31}
	drive
	msg set_max_password "${first_31}01"
	msg set_max_lock
	aborts wrong-password msg set_max_unlock "${first_31}02"
	status_has security=locked unlock_tries=4
	msg set_max_unlock "${first_31^^}01"

	msg set_max_password 2222
	msg set_max_lock
	msg set_max_unlock 22220000
	msg set_max_freeze
	status_has security=frozen
}

test_password_is_never_shown() {
	local shown

	drive
	msg set_max_password c0ffee
	msg set_max_lock
	fails_with "$EINVAL" msg set_max_unlock c0ffee c0ffee
	fails_with "$EINVAL" msg c0ffee
	shown=$(dmsetup table --showkeys "$NAME"; dmsetup status "$NAME"; new_log)
	[[ $shown != *c0ffee* ]]
}

run_tests
