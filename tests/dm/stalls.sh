#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Commands while the backing device stalls, or dm holds bios back: rule 25.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

READ=(28 0 0 0 0 0 0 0 1 0)
FLUSH=(35 0 0 0 0 0 0 0 0 0)
SET_MAX_TO_100=(85 07 0 0 0 0 0 0 63 0 0 0 0 40 37 0)

# start_write SECTOR: set JOB to a write by SG_IO that has a timeout of one second.
start_write() {
	truncate -s 512 stamp
	sectors -b write stamp
	start_in $SG_IO sg_raw -t 1 -s 512 -i stamp "$DEV" 2a 0 0 0 0 "$(printf %x "$1")" 0 0 1 0
}

# start_in REQUEST COMMAND...: set JOB to the command, once it waits in that ioctl.
start_in() {
	"${@:2}" &
	JOB=$!
	wait_until waits_in_ioctl $JOB "$1"
}

# start_suspend DMSETUP_ARG...: set JOB to that dmsetup, once its suspend has reached the drive.
start_suspend() {
	dmsetup "$@" "$NAME" &
	JOB=$!
	wait_until is_suspending
}

# can_be_killed PID
can_be_killed() {
	kill -KILL "$1"
	wait_until has_ended "$1"
}

stalled_drive() {
	need_programs sg_raw
	held_drive "$@"
	hold "$NAME-held"
}

test_rule_25_a_flush_ends_at_its_timeout_and_a_read_or_write_waits() {
	local reader

	stalled_drive
	start_in $SG_IO sg_raw -t 1 -r 512 -o copy "$DEV" "${READ[@]}"
	reader=$JOB
	start_write 1
	fails_with DID_TIME_OUT sg_raw -t 2 "$DEV" "${FLUSH[@]}"
	status_has reason=timed-out
	expect_in "$(sg_inq "$DEV")" DM-HPA-OFFSET

	dmsetup resume "$NAME-held"
	wait $reader
	wait $JOB
	expect "$(sectors -b show copy)" "0+1=disk:$START"
	disk_changed "$((START + 1))+1=host:0"
}

test_rule_20_a_stalled_write_holds_back_a_lower_cap() {
	stalled_drive
	start_write 200
	set_max_ext 100 &
	wait_until has_status max_sectors=100
	! has_ended $! || fail "the command did not wait for the write"
	dmsetup resume "$NAME-held"
	wait $!
	wait $JOB
	disk_changed "$((START + 200))+1=host:0"
}

test_rule_25_a_flush_can_be_killed_and_so_can_a_suspend_behind_it() {
	stalled_drive
	start_in $SG_IO sg_raw -t 600 "$DEV" "${FLUSH[@]}"
	can_be_killed $JOB
	dmsetup reload "$NAME" --table "$(DISK=$DEV-held START=8 table)"
	start_suspend resume --noflush --nolockfs
	can_be_killed $JOB

	# The old table is still live, and takes commands.
	expect "$(dmsetup info -c --noheadings -o suspended "$NAME")" Active
	expect "$(msg read_native_max)" $((N - 1))
	start_suspend resume
	dmsetup resume "$NAME-held"
	wait $JOB
	disk_is_untouched
}

test_readers_do_not_wait_for_each_other_nor_stop_a_command() {
	local reader readers=()

	need_programs sg_raw
	make_disk
	make_counted "$NAME-held" $((N + 2 * START)) "linear $DISK 0"
	DISK=$DEV-held-counted drive
	hold "$NAME-held"
	for reader in 1 2 3; do
		start_in $SG_IO sg_raw -t 600 -r 512 -o $reader "$DEV" "${READ[@]}"
		readers+=("$JOB")
	done
	wait_until is_reading "$DEV-held-counted" 3
	expect "$(msg read_native_max)" $((N - 1))
	dmsetup resume "$NAME-held"
	for reader in 1 2 3; do
		wait "${readers[reader - 1]}"
		expect "$(sectors -b show $reader)" "0+1=disk:$START"
	done
}

# A drive whose next change of map has a dirty page to write first
dirty_drive() {
	held_drive "$@"
	keep_open
	msg read_native_max_ext
}

# was_cancelled: the page lands, and the command does not take effect behind its sender.
was_cancelled() {
	dmsetup resume "$NAME-held"
	let_go
	# This waits for the job that the sender has left.
	msg identify > /dev/null
	status_has "max_sectors=$1" offset=off
	disk_changed "$START+8=host:0"
}

test_rule_25_SET_MAX_that_times_out_is_cancelled() {
	dirty_drive
	start_held fails_with DID_TIME_OUT sg_raw -t 2 "$DEV" "${SET_MAX_TO_100[@]}"
	wait $!
	was_cancelled "$N"
}

test_rule_25_message_can_be_killed_and_so_can_one_behind_it() {
	local first

	dirty_drive max_sectors "$R"
	start_held dmsetup message "$NAME" 0 set_max_ext 99
	first=$!
	start_in $DM_MESSAGE dmsetup message "$NAME" 0 identify
	dmsetup reload "$NAME" --table "$(dmsetup table "$NAME")"
	can_be_killed $JOB
	can_be_killed $first
	was_cancelled "$R"
}

test_rule_25_suspend_behind_a_message_can_be_killed() {
	local command

	dirty_drive max_sectors "$R"
	start_held fails_with "$EBUSY" msg set_max_ext 99
	command=$!
	start_suspend suspend --noflush --nolockfs
	can_be_killed $JOB
	wait $command
	was_cancelled "$R"
}

test_rule_25_change_of_cap_gives_way_to_dmstats() {
	local command

	dirty_drive max_sectors "$R"
	start_held fails_with "$EBUSY" msg set_max_ext 99
	command=$!
	msg @stats_create - /1 &
	wait_until has_ended $command
	wait $command
	status_has reason=suspended
	was_cancelled "$R"
	wait $!
}

run_tests
