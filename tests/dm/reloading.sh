#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The drive across suspends and tables: rule 23.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_rule_23_suspend_and_reload_keep_the_whole_state() {
	local before

	drive
	set_max "$R" nonvolatile
	msg enable_offset
	set_max "$N"
	msg set_features 0xcc
	msg set_max_freeze
	before=$(state)

	dmsetup suspend "$NAME"
	fails_with "$EBUSY" msg reset power
	status_has reason=suspended
	dmsetup resume "$NAME"
	expect "$(state)" "$before"

	reload max_sectors 8 model Other
	expect "$(state)" "$before"
	map_is "$N" "$R"
}

test_rule_23_reload_keeps_the_size_and_the_password() {
	drive max_sectors "$R"
	msg set_max_password 0102
	msg set_max_lock
	reload
	size_is "$R"
	msg set_max_unlock 0102
}

test_rule_23_another_drive_starts_as_at_power_on() {
	drive max_sectors "$R"
	msg set_max_freeze
	START=8
	reload max_sectors 100
	status_has security=inactive nv_max_sectors=100
	map_is 100 0
}

test_rule_23_another_drive_is_refused_in_offset_mode() {
	local line

	drive max_sectors "$R"
	msg enable_offset
	make_loop $((2 * N))
	for line in "$(table profile ibm-dbca)" "$(START=8 table)" "$(N=8 table)" \
		"$(DISK=$LOOP table)"; do
		fails_with "$EBUSY" dmsetup reload "$NAME" --table "$line"
	done
	expect_in "$(new_log)" "in offset mode"
	map_is "$P" "$R"
}

test_rule_23_offset_mode_is_refused_while_another_drive_is_loaded() {
	drive max_sectors "$R"
	dmsetup reload "$NAME" --table "$(START=8 table)"
	fails_with "$EBUSY" msg enable_offset
	status_has reason=reload-pending
	dmsetup clear "$NAME"
	msg enable_offset
}

test_rule_23_another_target_ends_the_drive() {
	drive max_sectors "$R"
	msg enable_offset
	msg set_max_freeze
	dmsetup wipe_table "$NAME"
	reload max_sectors "$R"
	status_has offset=off security=inactive
	map_is "$R" 0
}

test_another_drive_does_not_inherit_cached_pages() {
	drive max_sectors $((R + 3))
	keep_open
	sectors -b show "$DEV"
	START=8 reload
	expect "$(sectors -b show "$DEV")" "0+$N=disk:8"
}

test_failed_resume_does_not_show_the_native_size() {
	local line

	make_disk
	make_loop 16
	make_dm "$NAME-meta" "0 16 linear $LOOP 0"
	drive max_sectors "$R"
	for line in "$(table metadata "$DEV-meta" 0)" \
		"$(START=8 table max_sectors "$R" metadata "$DEV-meta" 0)"; do
		dmsetup reload "$NAME" --table "$line"
		dmsetup wipe_table "$NAME-meta"
		fails_with "$EIO" dmsetup resume "$NAME"
		size_is "$R"
		dmsetup reload "$NAME-meta" --table "0 16 linear $LOOP 0"
		dmsetup resume "$NAME-meta"
		dmsetup resume "$NAME"
		size_is "$R"
	done
}

test_rule_20_write_past_the_cap_during_a_reload_is_reported_and_never_lands() {
	drive max_sectors "$R"
	keep_open
	expect "$(swap_window "$NAME" "$N")" "No space left on device"
	size_is "$R"
	set_max "$N"
	expect "$(sectors -b show "$DEV")" "0+$N=disk:$START"
	disk_is_untouched
}

# Ending after the swap, the write makes writeback take its page for in range.
test_rule_20_write_past_the_cap_that_outlasts_a_reload_fails_no_command() {
	drive max_sectors "$R"
	make_counted "$NAME-source" 8 zero
	keep_open
	hold "$NAME-source"
	swap_window "$NAME" "$N" "$DEV-source-counted" > said &
	wait_until grep -q stalled said
	dmsetup resume "$NAME-source"
	wait $!

	set_max "$N"
	expect "$(sectors -b show "$DEV")" "0+$N=disk:$START"
	disk_is_untouched
}

run_tests
