#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Where each kind of bio lands, and how large the device is.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_uncapped_drive_is_linear() {
	drive
	map_is "$N" 0
}

test_all_three_maps() {
	drive max_sectors "$R"
	all_three_maps
}

test_boundaries_inside_a_page() {
	N=1021 R=763
	drive max_sectors "$R"
	all_three_maps
}

test_blocks_of_4096_bytes() {
	make_disk --sector-size 4096
	drive max_sectors "$R"
	expect "$(msg read_native_max_ext)" $((N / 8 - 1))
	all_three_maps
	set_max_ext 10
	status_has max_sectors=80
	map_is 80 0
}

test_more_than_2_to_the_32_sectors() {
	R=$((2 ** 32 + 1000))
	big_drive $((2 ** 33 + 5000)) max_sectors "$R"
	all_three_maps
}

test_offset_mode_with_a_cap_below_or_past_the_wrap_point() {
	drive max_sectors "$R"
	msg enable_offset
	set_max $((P - 5))
	map_is $((P - 5)) "$R"
	set_max $((P + 5))
	map_is $((P + 5)) "$R"
}

test_split_at_wrap_serves_a_crossing_request() {
	R=763
	drive max_sectors "$R" split_at_wrap
	all_three_maps -s

	sectors fill "$DISK"
	msg enable_offset
	set_max_ext "$N"
	expect "$(sectors -b show "$DEV")" "0+261=disk:$((START + R)) 261+$R=disk:$START"
	blkdiscard -f "$DEV"
	disk_changed "$START+$N=zero"
}

test_secure_erase() {
	insmod "$HERE/dm-fake-erase.ko"
	at_exit rmmod dm_fake_erase
	make_disk
	make_dm "$NAME-erase" "0 $((N + 2 * START)) fake-erase $DISK"
	DISK=$DEV-erase
	drive max_sectors "$R"
	all_three_maps -e
	reload max_sectors "$R" split_at_wrap
	all_three_maps -e -s
}

test_flush_and_FUA_reach_the_disk() {
	local before

	drive max_sectors "$R"
	msg enable_offset
	before=$(flushes)
	sync "$DEV"
	(($(flushes) > before))

	# A loop device turns FUA into a flush.
	before=$(flushes)
	dd if=/dev/zero of="$DEV" count=1 oflag=direct,dsync
	(($(flushes) > before))
}

# Slow
test_refused_bio_is_counted_and_logged() {
	drive max_sectors "$R"
	msg enable_offset
	set_max "$N"
	# The limit on these lines is for all devices, and lasts five seconds.
	sleep 5
	fails_with "$EIO" sectors write "$DEV" $((P - 1)) 2
	status_has rejected_io=1
	expect_in "$(new_log)" "refused 2 sectors at $((P - 1)): across-wrap"
	disk_is_untouched
}

test_buffered_reads_get_past_the_wrap_point() {
	drive max_sectors "$R"
	msg enable_offset
	set_max "$N"
	expect "$(sectors -b show "$DEV")" "0+$P=disk:$((START + R)) $P+$R=disk:$START"
}

test_read_only_table_takes_commands_and_no_writes() {
	make_disk
	make_dm "$NAME" "$(table max_sectors "$R")" --readonly
	msg enable_offset
	expect "$(sectors show "$DEV")" "0+$P=disk:$((START + R))"
	fails_with "not permitted" sectors write "$DEV" 0
	fails_with "not permitted" blkdiscard -f "$DEV"
	fails_with "not permitted" blkdiscard -fz "$DEV"
	# Some kernels allow the mapping, and send the write when it is closed.
	sectors -b mmap "$DEV" 0 8 || true
	disk_is_untouched
}

test_size_change_is_announced() {
	local events node

	need_programs udevadm
	drive
	node=$(dmsetup info -c --noheadings -o blkdevname "$NAME")
	udevadm monitor --kernel --property > uevents &
	at_exit kill $!
	wait_until grep -q KERNEL uevents
	events=$(dmsetup info -c --noheadings -o events "$NAME")

	set_max "$R"
	size_is "$R"
	expect "$(< "/sys/block/$node/size")" "$R"
	expect "$(dmsetup info -c --noheadings -o events "$NAME")" $((events + 1))
	wait_until grep -q RESIZE=1 uevents
}

run_tests
