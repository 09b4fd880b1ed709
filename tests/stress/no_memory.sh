#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Allocations that fail. Only for a kernel with fault injection.
#
# Kernels: debug

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# set_knob FILE VALUE: until the case ends
set_knob() {
	local file=/sys/kernel/debug/$1

	need_guest "would make the kernel's allocations fail"
	[[ -e $file ]] || skip "needs fault injection, and debugfs"
	set_until_exit "$file" "$2"
}

test_each_allocation_of_the_constructor_fails_cleanly() {
	local kind failures log=

	for kind in failslab fail_page_alloc; do
		set_knob $kind/ignore-gfp-wait N
		set_knob $kind/verbose 0
	done
	set_knob fail_page_alloc/min-order 0
	set_knob fail_page_alloc/ignore-gfp-highmem N
	make_disk
	make_loop 16

	# The kernel's own allocations vary in number, so one sweep can step over the single
	# one that makes the drive. Every load of every sweep is checked all the same.
	for _ in {1..20}; do
		failures=$(starve "$NAME" "$N" "$DISK $START 5 metadata $LOOP 0 bad_sectors 7")
		echo "note: $failures loads failed"
		log+=$(new_log)
		[[ $log != *"Cannot allocate the drive"* ]] || break
	done
	expect_in "$log" "Cannot allocate the table" "Cannot allocate the drive" \
		"Cannot read the metadata"
	expect "$(< /sys/module/dm_hpa_offset/refcnt)" 0
}

# starve_workers 0|1: new ones inherit it from the thread that makes them.
starve_workers() {
	local task

	need_guest "would make the kernel's workers fail"
	for task in /proc/2 $(grep -ls ^kworker/ /proc/[0-9]*/comm); do
		echo "$1" 2> /dev/null > "${task%/comm}/make-it-fail" || true
	done
}

test_the_SATA_disk_needs_no_memory_for_its_IO() {
	need_guest "would make the kernel's allocations fail"
	scsi_debug_disk
	sectors fill "$DISK"
	make_dm "$NAME-linear" "0 $((N + 2 * START)) linear $DISK 0"
	# For such a device the port copies each write.
	echo 1 > "/sys/dev/block/$(stat -Lc %Hr:%Lr "$DEV-linear")/queue/stable_writes"
	DISK=$DEV-linear drive
	attach

	set_knob failslab/ignore-gfp-wait N
	set_knob failslab/verbose 0
	set_knob failslab/task-filter Y
	set_knob failslab/times 1000000
	at_exit starve_workers 0
	starve_workers 1
	set_knob failslab/probability 100
	sectors write "$SD" 8 8
	expect "$(sectors show "$SD" 7 2)" "7+1=disk:$((START + 7)) 8+1=host:8"
	(($(< /sys/kernel/debug/failslab/times) < 1000000))
	disk_changed "$((START + 8))+8=host:8"
}

run_tests
