#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What a change of map does to caches, holders and tables: rules 20, 21 and 23.

# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

test_rule_20_dirty_pages_land_under_the_old_map() {
	drive max_sectors "$R"
	keep_open
	sectors -b write "$DEV" 0 8
	sectors -b mmap "$DEV" $((R - 8)) 8
	msg enable_offset
	disk_changed "$START+8=host:0 $((START + R - 8))+8=host:$((R - 8))"
}

test_rule_20_dirty_pages_land_before_the_cap_hides_them() {
	drive
	keep_open
	sectors -b write "$DEV" $((N - 8)) 8
	set_max "$R"
	disk_changed "$((START + N - 8))+8=host:$((N - 8))"
}

test_rule_20_file_system_is_synced_before_the_cap_changes() {
	big_drive 16384
	mkfs.ext4 -q "$DEV" 4M
	mount_on "$DEV"
	echo only-in-the-page-cache > mnt/file
	set_max 12000
	grep -q only-in-the-page-cache image-1
}

test_rule_20_nothing_cached_under_the_old_map_is_read_again() {
	R=512
	drive max_sectors "$R"
	keep_open
	expect "$(sectors -b show "$DEV")" "0+512=disk:$START"
	msg enable_offset
	expect "$(sectors -b show "$DEV")" "0+512=disk:$((START + R))"
	msg reset hard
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

test_rule_20_page_cut_by_the_cap_does_not_spoil_its_hidden_half() {
	drive
	keep_open
	set_max $((R + 3))
	sectors -b write "$DEV" "$R"
	set_max "$N"
	sectors -b write "$DEV" $((R + 1))
	sync "$DEV"
	disk_changed "$((START + R))+2=host:$R"
}

a_command_writes_the_cache_out() {
	grep -qs hpa_switch_prepare /proc/[0-9]*/stack
}

# hold NAME: keep its I/O waiting until it is resumed.
hold() {
	dmsetup suspend "$1"
	at_exit dmsetup resume "$1"
}

# start_held COMMAND...: start a change of map that waits for a dirty page.
start_held() {
	sectors -b write "$DEV" 0 8
	hold "$NAME-held"
	"$@" &
	wait_until a_command_writes_the_cache_out
}

# late_write_is_gone COMMAND...: which runs between the shrink and the growth.
late_write_is_gone() {
	local command writer

	make_disk
	make_dm "$NAME-held" "0 $((N + 2 * START)) linear $LOOP 0"
	make_dm "$NAME-source" "0 8 linear $LOOP 0"
	DISK=$DEV-held drive max_sectors "$R"
	keep_open

	# The write is within the size when it starts, and the drive shrinks under it.
	start_held msg enable_offset
	command=$!
	hold "$NAME-source"
	sectors -b copy "$DEV" 512 8 < "$DEV-source" &
	writer=$!
	wait_until grep -qs blkdev_write_iter /proc/$!/stack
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
	msg disable_offset
}

test_rule_20_page_written_past_the_end_is_gone_under_a_stacked_device_too() {
	late_write_is_gone make_dm "$NAME-top" "0 8 linear $DEV 0"
}

has_size() {
	(size_is "$1") 2> /dev/null
}

test_rule_20_write_past_the_cap_during_a_reload_fails_no_command() {
	local resume

	make_disk
	make_loop 16
	make_dm "$NAME-held" "0 16 linear $LOOP 0"
	make_dm "$NAME-source" "0 8 linear $DISK 0"
	drive max_sectors "$R" metadata "$DEV-held" 0
	keep_open

	# Until the new table has read its metadata, the size is the native one.
	dmsetup reload "$NAME" --table "$(dmsetup table "$NAME")"
	hold "$NAME-held"
	hold "$NAME-source"
	dmsetup resume "$NAME" &
	resume=$!
	wait_until has_size "$N"
	sectors -b write "$DEV" $((N - 8)) 8

	# Ending after the swap, this one makes writeback take that page for in range.
	sectors -b copy "$DEV" $((N - 8)) 8 < "$DEV-source" &
	wait_until grep -qs filemap_fault /proc/$!/stack
	dmsetup resume "$NAME-held"
	wait "$resume"
	dmsetup resume "$NAME-source"
	wait $!

	set_max "$N"
	expect "$(sectors -b show "$DEV")" "0+$N=disk:$START"
	disk_changed ""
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
	wait_until grep -qsE 'submit_bio_wait|bio_await|blkdev_direct_IO' /proc/$!/stack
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
	sectors -b write "$DEV" 0 8
	aborts writeback-failed msg enable_offset
	status_has offset=off
	msg enable_offset
}

in_use() {
	fails_with "$EBUSY" msg "$@"
	status_has reason=in-use
}

test_rule_21_data_does_not_move_under_a_mount() {
	big_drive 16384 max_sectors 8192
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	in_use enable_offset
	expect_in "$(msg ata 0xef 9 0 0 0)" "status=0x51 error=0x04"
	set_max 12001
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

run_tests
