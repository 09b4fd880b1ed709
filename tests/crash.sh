#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A crash at any point of a non-volatile SET MAX: rule 22.

# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

test_rule_22_every_crash_point_opens_with_the_old_cap_or_the_new() {
	local cap log meta points

	need_module dm-log-writes
	make_disk
	make_loop 256
	log=$LOOP
	make_loop 16
	meta=$LOOP
	make_dm "$NAME-log" "0 16 log-writes $meta $log"
	drive metadata "$DEV-log" 0

	dmsetup message "$NAME-log" 0 mark "$N"
	for cap in 768 255 1024 513; do
		set_max "$cap" nonvolatile
		dmsetup message "$NAME-log" 0 mark "$cap"
		msg reset hard
	done
	dmsetup remove --retry "$NAME" "$NAME-log"

	points=$(replay "$log" "$meta" "$NAME" "$N" "$DISK $START 3 metadata $meta 0")
	echo "note: $points crash points"
	((points >= 200))
}

run_tests
