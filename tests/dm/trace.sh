#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The tracepoint, as hpactl trace prints it.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

start_trace() {
	need_programs hpactl hdparm
	hpactl trace "$NAME" > printed 2> errors &
	TRACE=$!
	at_exit kill $TRACE
	wait_until grep -q tracing errors
}

# Without the time, and with any process as P
commands() {
	sed -E 's/^\S+ //; s/^(\w+) +[0-9]+ /\1 P /' printed | tr -s ' '
}

test_commands_on_the_node_are_decoded_until_the_device_goes() {
	drive features security
	NAME=$NAME-other drive
	start_trace
	dmsetup message "$NAME-other" 0 reset soft
	sectors write "$DEV" 0
	set_max 100 nonvolatile
	msg read_native_max
	msg ata 0xf9 4 0 1024 0x40
	msg set_max_freeze
	wait_until grep -q FREEZE printed
	hdparm --read-sector 99 "$DEV" > /dev/null
	msg security_password 736563726574
	msg ata 0x40 0 0 0x101 0
	msg ata 0x99 7 0 0 0
	msg reset hard
	dmsetup remove --retry "$NAME"
	wait $TRACE
	diff -u - <(commands | grep -v IDENTIFY) << END
node P F8h READ NATIVE MAX ADDRESS -> ok lba=1023
node P F9h SET MAX ADDRESS lba=99 nonvolatile -> ok
node P F8h READ NATIVE MAX ADDRESS -> ok lba=1023
node P F9h SET MAX ADDRESS lba=1024 volatile -> ABRT (above-native)
node P F9h SET MAX FREEZE LOCK -> ok
node P 20h READ SECTORS lba=99 blocks=1 -> ok
node P F1h SECURITY SET PASSWORD -> ok
node P 40h READ VERIFY SECTORS chs=1/0/1 blocks=256 -> ABRT (past-max)
node P 99h (unknown) feature=07h -> ABRT (unsupported)
node P hard reset -> ok
END
	no_trace_is_left
}

test_the_port_tells_libata_from_a_program_and_gives_the_result_of_IO() {
	make_disk
	make_dm "$NAME-bad" "0 $((START + 512)) linear $DISK 0
$((START + 512)) 512 error"
	DISK=$DEV-bad drive max_sectors "$R"
	start_trace
	attach
	hdparm -N "$SD"
	sectors write "$SD" 8 4
	fails_with "$EIO" sectors show "$SD" 600
	kill -INT $TRACE
	wait $TRACE
	expect_in "$(commands)" "sata kernel 27h READ NATIVE MAX ADDRESS EXT -> ok lba=1023" \
		"sata unknown 27h READ NATIVE MAX ADDRESS EXT -> ok lba=1023" \
		"sata kernel 61h WRITE FPDMA QUEUED lba=8 blocks=4 -> ok" \
		"lba=600 blocks=1 -> UNC (io-error)"
	no_trace_is_left
}

test_an_enhanced_erase_is_told_from_a_normal_one() {
	local device option

	drive features security
	attach
	start_trace
	for device in "$DEV" "$SD"; do
		for option in --security-erase{,-enhanced}; do
			hdparm --security-set-pass p "$device"
			hdparm "$option" p "$device"
		done
	done
	kill -INT $TRACE
	wait $TRACE
	expect "$(commands | grep F4h)" \
		"$(printf '%s -> ok\n' {"node P","sata unknown"}" F4h SECURITY ERASE UNIT"{," enhanced"})"
}

run_tests
