#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Writers against changes of map, and against removal.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

CHANGES=2000

# A small drive, so that the whole of it can be checked after each change
slow_drive() {
	need_module dm-delay
	N=$((32 * PAGE_SECTORS)) R=$((24 * PAGE_SECTORS)) START=8
	make_disk
	make_dm "$NAME-slow" "0 $((N + 2 * START)) delay $DISK 0 1"
	make_loop 16
	DISK=$DEV-slow drive max_sectors "$R" metadata "$LOOP" 0
}

# run_race [RACE_OPTION...]. HPA_SOAK_SECONDS makes it last, with other changes each time.
# A quick run has a quarter of the changes.
run_race() {
	local changes counts writes

	(($(nproc) > 1)) || skip "a race needs two CPUs"
	[[ ! ${HPA_QUICK-} ]] || CHANGES=$((CHANGES / 4))
	slow_drive
	[[ ${1-} != -d ]] || attach
	[[ ! ${HPA_SOAK_SECONDS-} ]] || set -- "$@" -t "$HPA_SOAK_SECONDS" -s $RANDOM
	echo "race $*"
	counts=$(race "$@" "$NAME" image-1 "$START" "$N" $CHANGES)
	read -r changes writes <<< "$counts"
	echo "note: $writes writes during $changes changes"
	((writes > changes && changes > CHANGES / 2))
}

test_rule_20_no_write_goes_astray() {
	run_race
}

# Slow
test_rule_20_no_write_goes_astray_with_direct_writes_and_udev() {
	with_udev
	run_race -o
	[[ -L $DEV ]]
	# Or the removal would wait for it to work through every event.
	stop_udev
}

test_rule_20_no_write_goes_astray_with_direct_and_buffered_writes_mixed() {
	run_race -m
}

test_rule_28_no_write_to_the_SATA_disk_goes_astray() {
	CHANGES=150
	run_race -d
}

# Write, with the device open only now and then, until the file "stop" appears.
start_load() {
	local flag

	for flag in -b --; do
		until [[ -e stop ]]; do
			sectors "$flag" write "$DEV" 0 64 || true
			msg enable_offset || true
			msg disable_offset || true
			sleep 0.1
		done &> /dev/null &
	done
	at_exit touch stop
	wait_until is_written
}

is_written() {
	[[ $(sectors changed "$DISK") ]]
}

is_gone() {
	dmsetup remove "$@" "$NAME" || ! dmsetup info "$NAME"
}

nothing_leaked() {
	touch stop
	wait
	expect "$(< /sys/module/dm_hpa_offset/refcnt)" "$1"
	expect "$(dmsetup info -c --noheadings -o open "$NAME-slow")" 0
	prints_nothing sectors changed "$DISK" $((START + 64)) $((R - 64))
}

test_remove_under_load_leaks_nothing() {
	local users

	users=$(< /sys/module/dm_hpa_offset/refcnt)
	slow_drive
	start_load
	wait_until is_gone
	nothing_leaked "$users"
}

test_forced_remove_and_rmmod_under_load_leak_nothing() {
	need_guest "would unload the target"
	[[ $(< /sys/module/dm_hpa_offset/refcnt) == 0 ]] || skip "the module is in use"
	slow_drive
	keep_open
	start_load
	fails_with "in use" rmmod dm_hpa_offset

	# It is open, so this leaves an error target in its place.
	dmsetup remove --force "$NAME" || true
	expect_in "$(dmsetup table "$NAME")" error
	rmmod dm_hpa_offset
	load_target
	nothing_leaked 0
}

run_tests
