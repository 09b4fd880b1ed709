#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The SATA port when its drive fails, stalls, is suspended or is removed (rule 29).
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

attach_impatiently() {
	attach
	echo 2 > "/sys/block/${SD##*/}/device/timeout"
}

stalled_drive() {
	held_drive max_sectors "$R"
	attach_impatiently
	echo 0 > "/sys/class/scsi_disk/$HOST:0:0:0/max_retries"
	hold "$NAME-held"
}

# start_write SECTOR: set WRITER to a write of 8 sectors, once the port has it.
start_write() {
	sectors write "$SD" "$1" 8 &
	WRITER=$!
	wait_until is_writing "$SD"
}

# Set LOAD to fio, writing and checking the disk until it is killed.
start_load() {
	need_programs fio
	fio --name=load --filename="$SD" --rw=randwrite --bs=4k --direct=1 --ioengine=libaio \
		--iodepth=32 --verify=crc32c --verify_state_save=0 --verify_fatal=1 --loops=1000000 \
		--thread > fio.out 2>&1 &
	LOAD=$!
	at_exit kill "$LOAD"
	wait_until is_written
}

is_written() {
	[[ $(sectors changed "$DISK") ]]
}

commands_done() {
	echo $(($(< "/sys/block/${SD##*/}/device/iodone_cnt")))
}

# load_passes COMMANDS
load_passes() {
	! has_ended "$LOAD" || fail "$(< fio.out)"
	(($(commands_done) > $1))
}

# For two passes of writing and checking
load_goes_on() {
	wait_until load_passes $(($(commands_done) + 4 * R / 8))
}

stop_load() {
	kill "$LOAD"
	wait "$LOAD" || true
	expect_in "$(< fio.out)" "err= 0"
}

test_a_failed_backing_device_gives_errors_and_the_disk_survives() {
	make_disk
	make_dm "$NAME-bad" "0 $((START + 64)) linear $DISK 0
$((START + 64)) 8 error
$((START + 72)) $((N + START - 72)) linear $DISK $((START + 72))"
	DISK=$DEV-bad drive
	attach
	fails_with "$EIO" sectors show "$SD" 64 8
	expect_in "$(new_log)" "cmd 60/08" "res 51/40" "(media error)"
	status_has last_error=unc reason=io-error
	fails_with "$EIO" sectors write "$SD" 64 8
	expect_in "$(new_log)" "cmd 61/08" "res 51/04" "(device error)"
	sectors write "$SD" 72 8
	disk_changed "$((START + 72))+8=host:72"
}

test_a_medium_error_of_a_SCSI_disk_is_passed_on() {
	scsi_debug_disk opts=2 medium_error_start=$((START + 64))
	sectors fill "$DISK" 0 $((START + 64))
	drive
	attach
	fails_with "$EIO" sectors show "$SD" 64 8
	status_has last_error=unc reason=io-error
	expect "$(sectors show "$SD" 0 64)" "0+64=disk:$START"
}

# A copy would reach the disk in pieces of 128 KiB.
test_an_image_gets_the_caller_s_pages() {
	local trace=/sys/kernel/tracing/instances/$NAME

	drive
	attach
	[[ -d ${trace%/*} ]] || mount -t tracefs none /sys/kernel/tracing
	mkdir "$trace"
	at_exit rmdir "$trace"
	echo 1 > "$trace/events/block/block_bio_queue/enable"
	expect "$(sectors show "$SD" 0 512)" "0+512=disk:$START"
	grep -E ": $(stat -Lc %Hr,%Lr "$DISK") R\S* $START \+ 512 " "$trace/trace"
}

timeouts_reach() {
	(($(< "/sys/block/${SD##*/}/device/iotmo_cnt") >= $1))
}

test_rule_29_IO_waits_for_as_long_as_the_backing_device_stalls() {
	local reader

	stalled_drive
	new_log > /dev/null
	start_write 16
	sectors show "$SD" 32 8 > shown &
	reader=$!
	wait_until timeouts_reach 3
	sync "$SD" &
	wait_until timeouts_reach 7
	dmsetup resume "$NAME-held"
	wait $WRITER
	wait $reader
	wait $!
	expect "$(< shown)" "32+8=disk:$((START + 32))"
	disk_changed "$((START + 16))+8=host:16"
	[[ $(new_log) != *timeout* ]]
}

# A scan starts libata's error handler, which takes every command back after three seconds.
test_rule_29_the_error_handler_gives_no_page_back_before_its_IO_has_ended() {
	held_drive
	attach
	hold "$NAME-held"
	start_write 16
	scan_host &
	wait_until timeouts_reach 1
	! (PATIENCE=3 wait_until has_ended $!) || fail "the handler has not waited for the write"
	dmsetup resume "$NAME-held"
	wait $!
	wait $WRITER
	disk_changed "$((START + 16))+8=host:16"
}

# Slow
test_rule_29_a_command_that_changes_the_state_ends_at_its_timeout() {
	need_programs sg_raw
	make_metadata
	make_counted "$NAME-meta" 16 "linear $META 0"
	META=$DEV-meta-counted persistent_drive
	attach
	hold "$NAME-meta"
	msg note x &
	wait_until is_writing "$DEV-meta-counted"

	# SET FEATURES 55h, which waits behind that command
	! sg_raw -t 1 "$SD" 85 06 0 0 55 0 0 0 0 0 0 0 0 40 ef 0 || fail "the command succeeded"
	timeouts_reach 1
	dmsetup resume "$NAME-meta"
	wait $!
	status_has lookahead=on note=x
}

test_a_switch_does_not_pass_a_stalled_write() {
	stalled_drive
	start_write 0
	msg enable_offset &
	wait_until has_status offset=on
	! has_ended $! || fail "the switch did not wait for the write"
	dmsetup resume "$NAME-held"
	wait $!
	disk_changed "$START+8=host:0"
}

test_rule_28_a_queued_write_does_not_cross_a_switch() {
	local queued

	held_drive max_sectors "$R"
	attach
	echo 1 > "/sys/block/${SD##*/}/device/queue_depth"
	hold "$NAME-held"
	sectors write "$SD" 0 8 &
	wait_until is_writing "$SD"
	sectors write "$SD" 16 8 &
	queued=$!
	wait_until waits_on $queued "$SD"

	msg enable_offset &
	wait_until has_status offset=on
	dmsetup resume "$NAME-held"
	wait $!
	! wait $queued || fail "the queued write succeeded"
	disk_changed "$START+8=host:0"
}

test_a_command_that_waits_for_a_stalled_disk_can_be_killed() {
	stalled_drive
	exec {HELD}< "$SD"
	at_exit let_go
	sectors -b write "$SD" 8 8
	dmsetup message "$NAME" 0 enable_offset {HELD}<&- &
	wait_until is_writing "$SD"
	kill -KILL $!
	wait_until has_ended $!
	dmsetup resume "$NAME-held"
	msg identify > /dev/null
	status_has offset=off
	disk_changed "$((START + 8))+8=host:8"
}

has_port_workqueue() {
	grep -qsE '^(kworker/R-)?hpa/' /proc/[0-9]*/comm
}

# Slow
test_a_detach_waits_for_stalled_IO_and_can_be_killed() {
	stalled_drive
	start_write 0
	dmsetup message "$NAME" 0 detach_sata &
	wait_until waits_in_ioctl $! $DM_MESSAGE
	# Other commands wait too, from the moment that the disk is cut off.
	wait_until eval "! timeout -s KILL 2 dmsetup message $NAME 0 read_native_max"
	kill -KILL $!
	wait_until has_ended $!
	has_port_workqueue

	dmsetup resume "$NAME-held"
	wait_until has_status sata=none
	wait_until eval "! has_port_workqueue"
	disk_changed "$START+8=host:0"
}

test_an_erase_that_ends_during_a_detach_does_not_use_the_freed_host() {
	local knobs=/sys/module/stall_detach/parameters

	need_guest "would stall the detach of any drive"
	piecewise_drive
	attach
	# Or the detach would end with a flush that waits for the piece.
	echo "write through" > "/sys/dev/block/$(stat -Lc %Hr:%Lr "$DEV-all")/queue/write_cache"
	dmsetup reload "$NAME-piece" --table "0 8192 error"
	hold "$NAME-piece"
	msg sanitize_block_erase
	wait_until has_status erasing=33
	insmod "$HERE/stall-detach.ko"
	at_exit rmmod stall_detach
	msg detach_sata &
	wait_until grep -q Y $knobs/reached

	# The piece fails, which leaves the eraser nothing to do but end.
	dmsetup resume "$NAME-piece"
	wait_until eval 'new_log | grep "the erase failed"'
	status_has sanitize=running
	echo N > $knobs/stalls
	wait $!
	wait_until has_status sanitize=failed sata=none
}

test_suspend_and_reload_under_load_lose_nothing() {
	local round

	drive max_sectors "$R"
	attach_impatiently
	start_load
	for ((round = 0; round < 5; round++)); do
		reload max_sectors "$R" split_at_wrap
		load_goes_on
	done

	# For longer than libata's patience
	new_log > /dev/null
	hold "$NAME"
	fails_with "$EBUSY" msg detach_sata
	wait_until timeouts_reach 1
	dmsetup resume "$NAME"
	load_goes_on
	stop_load
	prints_nothing sectors changed "$DISK" $((START + R)) $((P + START))
}

# Slow
test_detach_under_scans_of_the_host() {
	local round

	drive
	for ((round = 0; round < 10; round++)); do
		attach
		scan_again "/sys/class/scsi_host/host$HOST/scan" "$SD" > "ready-$round" &
		wait_until test -s "ready-$round"
		msg detach_sata
		wait $!
		status_has sata=none
	done
}

test_forced_remove_under_load_and_then_rmmod() {
	need_guest "would unload the target"
	[[ $(< /sys/module/dm_hpa_offset/refcnt) == 0 ]] || skip "the module is in use"
	drive max_sectors "$R"
	attach
	start_load
	dmsetup remove --force "$NAME"
	[[ ! -e $SD ]]
	wait_until has_ended "$LOAD"
	prints_nothing sectors changed "$DISK" $((START + R)) $((P + START))
	unload_port
	rmmod dm_hpa_offset
	load_target
}

test_forced_remove_of_a_suspended_drive_under_a_mount() {
	big_drive 32768
	attach_impatiently
	mkfs.ext4 -q "$SD"
	mount_on "$SD"
	echo kept > mnt/file
	sync mnt/file
	dmsetup suspend "$NAME"
	fails_with "fsync failed" dd if=/dev/zero of=mnt/lost count=8 conv=fsync &
	wait_until timeouts_reach 1
	dmsetup remove --force "$NAME"
	wait $!
	umount mnt
	mount_on "$DISK" ext4 -o "offset=$((START * 512))"
	expect "$(< mnt/file)" kept
}

run_tests
