#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What a change of map does to caches, holders and openers: rules 20 and 21.
#
# Kernels: all
# Needs: sg_sat_set_features

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# switch_held on|off|reset: through the open of keep_open, which then does not stop the switch
switch_held() {
	own_switch "$1" <&"$HELD"
}

test_rule_20_dirty_pages_land_under_the_old_map() {
	drive max_sectors "$R"
	keep_open
	sectors -b write "$DEV" 0 8
	sectors -b mmap "$DEV" $((R - 8)) 8
	switch_held on
	disk_changed "$START+8=host:0 $((START + R - 8))+8=host:$((R - 8))"
}

test_rule_20_dirty_pages_land_before_the_cap_hides_them() {
	drive
	keep_open
	sectors -b write "$DEV" $((N - 8)) 8
	set_max "$R"
	disk_changed "$((START + N - 8))+8=host:$((N - 8))"
}

test_rule_20_nothing_cached_under_the_old_map_is_read_again() {
	R=512
	drive max_sectors "$R"
	keep_open
	expect "$(sectors -b show "$DEV")" "0+512=disk:$START"
	switch_held on
	expect "$(sectors -b show "$DEV")" "0+512=disk:$((START + R))"
	switch_held reset
	expect "$(sectors -b show "$DEV")" "0+512=disk:$START"
}

test_rule_20_hidden_pages_leave_the_cache() {
	drive
	keep_open
	sectors -b show "$DEV"
	set_max "$R"
	sectors write "$DISK" $((START + R)) 8
	set_max "$N"
	expect "$(sectors -b show "$DEV" "$R" 8)" "$R+8=host:$((START + R))"
}

test_rule_20_page_cut_by_the_cap_does_not_overwrite_its_hidden_half() {
	drive
	keep_open
	set_max $((R + 3))
	sectors -b write "$DEV" "$R"
	set_max "$N"
	sectors -b write "$DEV" $((R + 1))
	sync "$DEV"
	disk_changed "$((START + R))+2=host:$R"
}

# late_write_is_gone COMMAND...: which runs between the shrink and the growth.
late_write_is_gone() {
	local command writer

	held_drive max_sectors "$R"
	make_dm "$NAME-source" "0 8 linear $LOOP 0"
	exec {HELD}<> "$DEV"
	at_exit let_go

	# The write is within the size when it starts, and the drive shrinks under it.
	start_held switch_held on
	command=$!
	hold "$NAME-source"
	sectors -b copy - 512 8 < "$DEV-source" >&"$HELD" &
	writer=$!
	wait_until waits_on $writer "$DEV"
	dmsetup resume "$NAME-held"
	wait "$command"
	"$@"

	# It goes on only when the next command is under way.
	start_held set_max "$N"
	dmsetup resume "$NAME-source"
	wait "$writer" || true
	dmsetup resume "$NAME-held"
	wait $!

	expect "$(sectors -b show "$DEV" 512 8)" "512+8=disk:$((START + 512 - P))"
	sync "$DEV"
	disk_changed "$START+8=host:0 $((START + R))+8=host:0"
}

test_rule_20_page_written_past_the_end_is_gone_when_the_drive_grows() {
	late_write_is_gone true
	switch_held off
}

test_rule_20_page_written_past_the_end_is_gone_under_a_stacked_device_too() {
	late_write_is_gone make_dm "$NAME-top" "0 8 linear $DEV 0"
}

a_write_is_delayed() {
	[[ $(dmsetup status "$NAME-slow") == *" delay 0 1"* ]]
}

test_rule_20_command_waits_for_bios_in_flight() {
	need_module dm-delay
	make_disk
	make_dm "$NAME-slow" "0 $((N + 2 * START)) delay $LOOP 0 0 $LOOP 0 4000"
	DISK=$DEV-slow drive
	keep_open
	msg read_native_max
	sectors write "$DEV" $((N - 1)) &
	wait_until a_write_is_delayed
	msg set_max $((R - 1))
	disk_changed "$((START + N - 1))+1=host:$((N - 1))"
	wait $!
}

test_new_IO_does_not_wait_for_a_change_of_cap() {
	make_disk
	make_dm "$NAME-held" "0 $((N + 2 * START)) linear $LOOP 0"
	dmsetup create "$NAME-split" <<- END
		0 $((START + R)) linear $LOOP 0
		$((START + R)) $((P + START)) linear $DEV-held $((START + R))
	END
	at_exit dmsetup remove --retry "$NAME-split"
	DISK=$DEV-split drive
	keep_open

	# A read of the end stays in flight, and so the command stays unfinished.
	hold "$NAME-held"
	sectors show "$DEV" $((N - 1)) &
	wait_until is_reading "$DEV"
	set_max "$R" &
	wait_until has_size "$R"

	timeout 100 sectors write "$DEV" 0 8
	expect "$(timeout 100 sectors -b show "$DEV" 0 8)" 0+8=host:0
	kill -0 $!
}

test_rule_20_command_fails_if_dirty_pages_cannot_be_written() {
	make_disk
	make_dm "$NAME-bad" "0 $((N + 2 * START)) error"
	DISK=$DEV-bad drive max_sectors "$R"
	keep_open
	# A part of a page would have to be read first.
	sectors -b write "$DEV" 0 "$PAGE_SECTORS"
	aborts writeback-failed switch_held on
	status_has offset=off
	switch_held on
}

test_rule_21_data_does_not_move_under_a_mount() {
	big_drive 16384 max_sectors 8192
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	in_use enable_offset
	expect_in "$(msg ata 0xef 9 0 0 0)" "status=0x51 error=0x04"
	msg reset power
	status_has offset=off max_sectors=8192
	umount mnt
	msg enable_offset
}

test_rule_21_data_does_not_move_under_a_stacked_device() {
	drive max_sectors "$R"
	msg enable_offset
	msg set_features 0xcc
	make_dm "$NAME-top" "0 8 linear $DEV 0"
	in_use disable_offset
	in_use reset soft
	in_use reset hard
	in_use reset power
	msg enable_offset
	set_max "$N"
	status_has offset=on revert=on
	expect "$(sectors show "$DEV-top")" "0+8=disk:$((START + R))"
}

test_rule_21_a_switch_waits_for_an_opener_that_soon_leaves() {
	drive max_sectors "$R"
	keep_open
	dmsetup message "$NAME" 0 enable_offset {HELD}<&- &
	wait_until waits_in_ioctl $! $DM_MESSAGE
	let_go
	wait $!
	map_is "$P" "$R"
}

# Slow
test_rule_21_a_switch_is_refused_under_any_opener() {
	drive max_sectors "$R"
	keep_open
	in_use enable_offset
	fails_with Aborted sg_sat_set_features --feature=9 "$DEV"
	sectors -b write "$DEV" 0 8
	set_max 100
	let_go
	disk_changed "$START+8=host:0"

	# The sender's own open does not count.
	sg_sat_set_features --feature=9 "$DEV"
	msg set_features 0xcc
	keep_open
	in_use disable_offset
	in_use reset soft
	in_use reset hard
	in_use reset power
	fails_with BUSY sg_reset --bus "$DEV"
	let_go
	map_is "$P" "$R"
	msg disable_offset
}

test_rule_21_a_switch_is_refused_under_a_loop_device() {
	local top

	drive max_sectors "$R"
	top=$(losetup -f --show --offset 4096 "$DEV")
	at_exit losetup -d "$top"
	in_use enable_offset
	sectors write "$top" 0 8
	sync "$top"
	disk_changed "$((START + 8))+8=host:0"
}

run_tests
