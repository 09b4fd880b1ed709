#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# READ NATIVE MAX ADDRESS and SET MAX ADDRESS: rules 1 to 11.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

LBA28_MAX=268435455

test_rule_1_set_max_needs_read_native_max_directly_before() {
	drive
	aborts unpaired msg set_max 99
	aborts unpaired msg set_max_ext 99
	expect "$(msg read_native_max)" $((N - 1))
	msg set_max 99
	aborts unpaired msg set_max 199
	map_is 100 0
}

test_rule_1_feature_counts_only_outside_a_pair() {
	drive
	msg read_native_max
	expect "$(msg ata 0xf9 4 0 99 0x40)" "status=0x50 error=0x00 count=0 lba=99 device=0x40"
	status_has max_sectors=100 security=inactive
	expect_in "$(msg ata 0xf9 5 0 199 0x40)" "status=0x51 error=0x04"
	expect_in "$(msg ata 0xf9 4 0 199 0x40)" "status=0x50"
	status_has max_sectors=100 security=frozen
}

test_rule_2_commands_and_resets_break_a_pair() {
	local between

	drive
	for between in read_native_max_ext identify "reset soft" "ata 0 0 0 0 0"; do
		msg read_native_max
		msg "$between"
		aborts unpaired msg set_max 99
	done
	msg read_native_max
	aborts unpaired msg set_max_ext 99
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

test_rule_3_address_above_native_aborts() {
	drive max_sectors "$R"
	aborts above-native set_max $((N + 1))
	aborts above-native set_max_ext $((2 ** 48))
	set_max "$N"
	size_is "$N"
}

test_rule_4_one_non_volatile_set_for_each_hard_reset() {
	drive
	aborts above-native set_max $((N + 1)) nonvolatile
	set_max 500 nonvolatile
	status_has nv_max_sectors=500 nv_set=used
	aborts nv-used set_max 600 nonvolatile
	msg reset soft
	aborts nv-used set_max 600 nonvolatile
	set_max 550 volatile
	msg reset hard
	set_max 600 nonvolatile
	msg reset power
	set_max 700 nonvolatile
	status_has max_sectors=700 nv_max_sectors=700
}

test_rule_5_volatile_max_is_lost_at_hard_reset_and_power_on() {
	local kind

	drive
	set_max "$R" nonvolatile
	for kind in hard power; do
		set_max 100
		msg set_features 0xcc
		msg reset soft
		status_has max_sectors=100 "nv_max_sectors=$R"
		msg reset $kind
		size_is "$R"
	done
	map_is "$R" 0
}

test_rule_6_only_the_width_that_made_the_HPA_changes_it() {
	drive
	set_max_ext 100
	aborts other-width set_max "$N"
	set_max_ext "$N"
	status_has set_by=none

	set_max 100 nonvolatile
	set_max "$N"
	status_has set_by=lba28
	aborts other-width set_max_ext 200
	msg reset power
	aborts other-width set_max_ext 200
}

test_rule_6_cap_from_the_table_takes_either_width() {
	drive max_sectors "$R"
	status_has set_by=none
	set_max_ext 100
	status_has set_by=lba48
	msg reset power
	set_max 100
	status_has set_by=lba28
}

test_rule_7_28_bit_commands_on_a_larger_drive() {
	big_drive 300000000
	expect "$(msg read_native_max)" $LBA28_MAX
	msg set_max $((LBA28_MAX - 1))
	size_is $LBA28_MAX
	expect "$(msg read_native_max_ext)" 299999999
	expect "$(msg ata 0xf8 0 0 0 0x40)" \
		"status=0x50 error=0x00 count=0 lba=$LBA28_MAX device=0x4f"
	msg set_max $LBA28_MAX
	size_is 300000000
}

test_rule_7_native_max_ignores_cap_and_offset_mode() {
	drive max_sectors "$R"
	msg enable_offset
	expect "$(msg read_native_max) $(msg read_native_max_ext)" "$((N - 1)) $((N - 1))"
}

test_rule_8_CHS_takes_the_cylinder_alone() {
	big_drive $((10 * 1008 + 5))
	expect "$(msg ata 0xf8 0 0 0 0xa0)" \
		"status=0x50 error=0x00 count=0 lba=$((15 << 24 | 9 << 8 | 63)) device=0xaf"
	expect_in "$(msg ata 0xf9 0 0 $((4 << 8 | 7)) 0xa3)" status=0x50
	size_is $((5 * 1008))

	msg read_native_max
	expect_in "$(msg ata 0xf9 0 0 $((10 << 8)) 0xa0)" "status=0x51 error=0x04"
	msg reset hard
	msg read_native_max_ext
	expect_in "$(msg ata 0x37 0 0 99 0xa0)" "status=0x51 error=0x04"
	status_has reason=bad-address "max_sectors=$N"
}

test_rule_8_CHS_stops_at_16383_cylinders() {
	big_drive 20000000
	expect_in "$(msg ata 0xf8 0 0 0 0)" "lba=$((15 << 24 | 16382 << 8 | 63))"
	expect_in "$(msg ata 0xf9 0 0 $((16383 << 8)) 0)" "status=0x51 error=0x04"
}

# size_words_are CYLINDERS LBA28 LBA48
size_words_are() {
	identify
	expect "${ID[1]} ${ID[54]} $((ID[57] | ID[58] << 16))" "$1 $1 $(($1 * 1008))"
	expect $((ID[60] | ID[61] << 16)) "$2"
	expect $((ID[100] | ID[101] << 16 | ID[102] << 32 | ID[103] << 48)) "$3"
}

test_rule_9_identify_follows_the_size() {
	big_drive 7814037168
	size_words_are 16383 $LBA28_MAX 7814037168
	set_max_ext 100000
	size_words_are 99 100000 100000
	bit_is 82 10 1
	bit_is 85 10 1
	bit_is 83 8 1
	bit_is 86 8 0
	msg set_max_password 01
	identify
	bit_is 86 8 1
}

test_rule_10_verify_past_the_max_or_across_the_wrap_point_aborts() {
	drive max_sectors "$R"
	expect_in "$(msg ata 0x40 0 1 $((R - 1)) 0x40)" "status=0x50"
	expect_in "$(msg ata 0x40 0 2 $((R - 1)) 0x40)" "status=0x51 error=0x04"
	status_has reason=past-max
	msg enable_offset
	set_max "$N"
	expect_in "$(msg ata 0x42 0 1 "$P" 0x40)" "status=0x50"
	expect_in "$(msg ata 0x42 0 2 $((P - 1)) 0x40)" "status=0x51 error=0x04"
	status_has reason=across-wrap
}

test_rule_11_failed_command_changes_nothing() {
	local before

	drive
	set_max 100
	before=$(state)
	aborts above-native set_max $((N + 1)) nonvolatile
	aborts other-width set_max_ext 200 nonvolatile
	aborts no-hpa msg enable_offset
	aborts unsupported msg set_features 0x77
	expect "$(state)" "$before"
	expect_in "$(new_log)" "$NAME (" "refused: above-native" "refused: no-hpa"
	map_is 100 0
}

test_refusal_stays_in_the_status_until_a_setting_succeeds() {
	drive
	aborts unpaired msg set_max 99
	msg read_native_max
	status_has reason=unpaired
	msg set_max 99
	status_has last_error=none reason=none
}

run_tests
