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

# allow_retries COUNT: each waits for its own timeout.
allow_retries() {
	echo "$1" > "/sys/class/scsi_disk/$HOST:0:0:0/max_retries"
}

stalled_drive() {
	held_drive max_sectors "$R"
	attach_impatiently
	allow_retries 1
	hold "$NAME-held"
}

reads() {
	sectors show "$SD" 0 &> /dev/null
}

recover() {
	dmsetup resume "$NAME-held"
	wait_until reads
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

test_a_failed_backing_device_that_has_the_caller_s_pages() {
	scsi_debug_disk opts=2 medium_error_start=$((START + 64))
	sectors fill "$DISK" 0 $((START + 64))
	drive
	attach
	fails_with "$EIO" sectors show "$SD" 64 8
	status_has last_error=unc reason=io-error
	expect "$(sectors show "$SD" 0 64)" "0+64=disk:$START"
}

test_rule_29_a_stalled_read_fails_and_never_fills_its_buffer() {
	stalled_drive
	late_io read "$SD" 16 "$NAME-held"
	expect_in "$(new_log)" "(timeout)"
}

test_rule_29_a_stalled_write_fails_and_lands_only_as_it_was_sent() {
	stalled_drive
	late_io write "$SD" 16 "$NAME-held"
	disk_changed "$((START + 16))+8=host:16"
}

# Under a loop device, a small transfer is copied and sent without a worker.
test_rule_29_holds_on_a_stalled_loop_device() {
	make_disk
	make_dm "$NAME-held" "0 $((N + 2 * START)) linear $DISK 0"
	LOOP=$(losetup -f --show --direct-io=on "$DEV-held")
	at_exit losetup -d "$LOOP"
	DISK=$LOOP drive
	attach_impatiently
	allow_retries 1
	hold "$NAME-held"
	late_io read "$SD" 16 "$NAME-held"
	hold "$NAME-held"
	late_io write "$SD" 16 "$NAME-held"
	disk_changed "$((START + 16))+8=host:16"
}

# A copy would reach the disk in pieces of 128 KiB.
test_a_disk_in_memory_gets_the_caller_s_pages() {
	local trace=/sys/kernel/tracing/instances/$NAME

	[[ ! -d /sys/module/brd ]] || skip "brd is in use"
	need_module brd rd_nr=1 rd_size=1024
	at_exit wait_until rmmod brd
	DISK=/dev/ram0
	sectors fill "$DISK"
	drive
	attach
	[[ -d ${trace%/*} ]] || mount -t tracefs none /sys/kernel/tracing
	mkdir "$trace"
	at_exit rmdir "$trace"
	echo 1 > "$trace/events/block/block_bio_queue/enable"
	expect "$(sectors show "$SD" 0 512)" "0+512=disk:$START"
	grep -E ": 1,0 R\S* $START \+ 512 " "$trace/trace"
}

test_rule_29_no_write_is_taken_that_a_late_one_could_undo() {
	stalled_drive
	fails_with "$EIO" dd if=/dev/zero of="$SD" bs=4k count=1 oflag=direct
	fails_with "$EIO" sectors write "$SD" 0 8
	fails_with "$EIO" sync "$SD"
	status_has reason=timed-out
	recover
	disk_changed "$START+8=zero"
	sectors write "$SD" 0 8
	disk_changed "$START+8=host:0"
}

timeouts_reach() {
	(($(< "/sys/block/${SD##*/}/device/iotmo_cnt") >= $1))
}

# outlives_timeouts COMMAND...: it is sent to a stalled drive, and succeeds once the stall ends.
outlives_timeouts() {
	local count=$(($(< "/sys/block/${SD##*/}/device/iotmo_cnt") + 2))

	hold "$NAME-held"
	"$@" &
	wait_until eval "timeouts_reach $count || has_ended $!"
	dmsetup resume "$NAME-held"
	wait $!
}

test_rule_29_a_retry_waits_for_the_overdue_IO() {
	held_drive max_sectors "$R"
	attach_impatiently
	outlives_timeouts sectors write "$SD" 16 8
	disk_changed "$((START + 16))+8=host:16"
	outlives_timeouts sectors show "$SD" 16 8 > shown
	expect "$(< shown)" "16+8=host:16"
}

# libata's error handler waits for the first write, so the second ends before the handler starts.
test_rule_29_a_write_that_ends_just_after_its_timeout_succeeds() {
	local device first

	held_drive max_sectors "$R"
	attach
	device=/sys/block/${SD##*/}/device
	hold "$NAME-held"
	echo 600 > "$device/timeout"
	sectors write "$SD" 32 8 &
	first=$!
	wait_until is_writing "$SD"
	echo 1 > "$device/timeout"
	sectors write "$SD" 16 8 &
	wait_until is_in_error_handler
	dmsetup resume "$NAME-held"
	wait $!
	wait $first
	disk_changed "$((START + 16))+8=host:16 $((START + 32))+8=host:32"
}

# That disk answers after 4 seconds, and libata waits for one. The block layer can report a
# timeout 1.6 seconds late: it adds a second, and keeps a pending timer that is half a second off.
test_rule_29_lent_pages_are_not_given_back_before_their_IO_has_ended() {
	local disk=/sys/kernel/config/nullb/$NAME setting

	need_module null_blk nr_devices=0
	at_exit rmmod null_blk
	[[ -d ${disk%/*} ]] || mount -t configfs none /sys/kernel/config
	mkdir "$disk"
	at_exit rmdir "$disk"
	for setting in size=1 irqmode=2 completion_nsec=4000000000 power=1; do
		echo "${setting#*=}" > "$disk/${setting%=*}"
	done
	# One page, so that the scan for partitions is one slow read
	N=8 DISK=/dev/$NAME drive
	attach
	echo 1 > "/sys/block/${SD##*/}/device/timeout"
	fails_with "$EIO" sectors show "$SD" 0
	expect_in "$(new_log)" "(timeout)"
	expect "$(xargs < "/sys/block/$NAME/inflight")" "0 0"
}

test_a_switch_does_not_pass_a_stalled_write() {
	stalled_drive
	fails_with "$EIO" sectors write "$SD" 0 8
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
	echo 600 > "/sys/block/${SD##*/}/device/timeout"
	exec {HELD}< "$SD"
	at_exit let_go
	sectors -b write "$SD" 8 8
	dmsetup message "$NAME" 0 enable_offset {HELD}<&- &
	wait_until is_writing "$SD"
	kill -KILL $!
	wait_until has_ended $!
	recover
	msg identify > /dev/null
	status_has offset=off
	disk_changed "$((START + 8))+8=host:8"
}

test_a_stalled_drive_can_be_detached_and_then_not_removed() {
	stalled_drive
	fails_with "$EIO" sectors write "$SD" 0 8
	msg detach_sata
	rmmod sata_hpa_offset
	fails_with "$EBUSY" dmsetup remove "$NAME"
	dmsetup resume "$NAME-held"
	wait_until dmsetup remove "$NAME"
	disk_changed "$START+8=host:0"
}

test_an_erase_that_ends_during_a_detach_does_not_use_the_freed_host() {
	local knobs=/sys/module/stall_detach/parameters

	piecewise_drive
	attach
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

has_port_workqueue() {
	grep -qsE '^(kworker/R-)?hpa/' /proc/[0-9]*/comm
}

test_a_detach_frees_the_port_once_its_last_IO_has_ended() {
	stalled_drive
	fails_with "$EIO" sectors write "$SD" 0 8
	msg detach_sata
	has_port_workqueue
	dmsetup resume "$NAME-held"
	wait_until eval "! has_port_workqueue"
	attach
	expect "$(sectors show "$SD" 0 8)" 0+8=host:0
}

is_in_error_handler() {
	[[ $(< "/sys/class/scsi_host/host$HOST/state") == recovery ]]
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
	wait_until is_in_error_handler
	dmsetup resume "$NAME"
	load_goes_on
	stop_load
	prints_nothing sectors changed "$DISK" $((START + R)) $((P + START))
}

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
	fails_with "$EIO" dd if=/dev/zero of=mnt/lost count=8 conv=fsync &
	wait_until is_in_error_handler
	dmsetup remove --force "$NAME"
	wait $!
	umount mnt
	mount_on "$DISK" ext4 -o "offset=$((START * 512))"
	expect "$(< mnt/file)" kept
}

run_tests
