#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A crash at any point of a command that stores or erases: rules 22, 41 and 43.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# logged_drive OPTION...: one log has the writes to the drive and to its metadata, in order.
logged_drive() {
	need_module dm-log-writes
	START=16 OPTIONS=("$@")
	make_loop $((3 * N))
	LOG=$LOOP
	make_loop $((START + N))
	make_dm "$NAME-log" "0 $((START + N)) log-writes $LOOP $LOG"
	DISK=$DEV-log drive metadata "$DEV-log" 0 "$@"
}

mark() {
	dmsetup message "$NAME-log" 0 mark "$1"
}

# crashes_leave STEP KEY...: standard input has the values that crashes at later and later
# points leave. A mark shows where a command had reported success.
crashes_leave() {
	local keys="mark ${*:2}" args

	dmsetup remove --retry "$NAME" "$NAME-log"
	args=$(DISK=$LOOP table metadata "$LOOP" 0 "${OPTIONS[@]}")
	replay "$LOG" "$LOOP" "$NAME" "$N" "$1" "${args#* hpa-offset }" > states
	grep -v dm-log-writes-end states | while read -r line; do
		grep -oE "\b(${keys// /|})=\S+" <<< "$line" | xargs
	done | uniq > story
	diff -u - story
}

test_rule_22_every_crash_point_opens_with_the_old_cap_or_the_new() {
	local cap step=5

	[[ ! ${HPA_QUICK-} ]] || step=40
	logged_drive
	for cap in 768 255 1024; do
		set_max "$cap" nonvolatile
		mark set
		msg reset hard
	done
	crashes_leave $step max_sectors << END
max_sectors=1024
max_sectors=768
mark=set
max_sectors=255
mark=set
max_sectors=1024
mark=set
END
}

# Slow
test_rule_41_the_password_goes_only_when_all_is_erased() {
	N=10240
	logged_drive features dco,security
	msg dco_set 9215
	mark overlay
	msg security_password 01
	mark password
	erase 01 user enhanced
	mark erased
	crashes_leave 40 native_sectors password written << END
native_sectors=10240 password=none written=none
native_sectors=9216 password=none written=none
mark=overlay
native_sectors=9216 password=locked written=none
mark=password
native_sectors=9216 password=locked written=part
native_sectors=9216 password=locked written=all
native_sectors=9216 password=none written=all
mark=erased
END
}

# Slow
test_rule_43_a_sanitize_has_succeeded_only_when_all_is_erased() {
	N=10240
	logged_drive features sanitize
	for _ in 1 2; do
		msg sanitize_overwrite 7
		wait_until has_status sanitize=succeeded
		mark erased
	done
	crashes_leave 40 sanitize written << END
$(for _ in 1 2; do
		printf 'sanitize=%s written=%s\n' idle none running none running part running all \
			succeeded all
		echo mark=erased
	done)
END
}

run_tests
