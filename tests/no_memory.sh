#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Allocations that fail. Only for a kernel with fault injection.

# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

# set_knob FILE VALUE: until the case ends
set_knob() {
	local file=/sys/kernel/debug/$1

	[[ -e $file ]] || skip "needs fault injection, and debugfs"
	at_exit eval "echo $(< "$file") > $file"
	echo "$2" > "$file"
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
		failures=$(starve "$NAME" "$N" "$DISK $START 3 metadata $LOOP 0")
		echo "note: $failures loads failed"
		log+=$(new_log)
		[[ $log != *"Cannot allocate the drive"* ]] || break
	done
	expect_in "$log" "Cannot allocate the table" "Cannot allocate the drive" \
		"Cannot read the metadata"
	expect "$(< /sys/module/dm_hpa_offset/refcnt)" 0
}

run_tests
