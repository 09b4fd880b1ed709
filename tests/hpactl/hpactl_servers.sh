#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The qemu-nbd that serves an image: sleep, containers, and the death of either side.
#
# Kernels: all
# Needs: hpactl qemu-img qemu-nbd jq

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

qcow2_image() {
	own_module nbd
	raw_image
	qemu-img convert -O qcow2 raw "$IMAGE"
}

own_nbd() {
	dmsetup deps -o blkdevname "$NAME" | grep -o 'nbd[0-9]*'
}

# Set SERVER and WATCHER to the two processes.
find_server() {
	read -r SERVER _ _ WATCHER _ < "/proc/$(own_processes qemu-nbd)/stat"
}

nothing_is_served() {
	no_server && ! compgen -G '/run/hpactl/server-*' && ! compgen -G '/sys/block/nbd*/pid'
}

# image_has FIRST COUNT RUNS
image_has() {
	qemu-img convert "$IMAGE" back
	expect "$(sectors -b show back "$1" "$2")" "$3"
}

server_ended_is() {
	expect "$(hpactl status "$NAME" --json | jq .server_ended)" "$1"
}

# Leave WRITER with a request that the server has been sent, and will not answer.
stall_a_write() {
	find_server
	kill -STOP "$SERVER"
	at_exit kill -KILL "$SERVER"
	fails_with "$EIO" sectors write "$DEV" 8 8 &
	WRITER=$!
	wait_until is_writing "/dev/$(own_nbd)"
}

# Slow
test_a_sleep_keeps_the_drive_and_its_unwritten_data() {
	may_sleep
	qcow2_image
	hpactl_drive --format qcow2 --hide 4M
	keep_open
	sectors -b write "$DEV" 16 8
	sleep_by freeze
	expect "$(sectors show "$DEV" 8 8)" 8+8=disk:8
	sectors write "$DEV" 24 8
	server_ended_is false
	let_go
	quietly remove "$NAME"
	image_has 8 24 "8+8=disk:8 16+16=host:16"
}

test_a_killed_server_fails_its_writers_and_status_says_so() {
	qcow2_image
	cp "$IMAGE" other
	hpactl_drive --format qcow2
	stall_a_write
	server_ended_is false
	kill -KILL "$SERVER"
	wait_until has_ended "$WRITER"
	wait "$WRITER"
	wait_until has_ended "$WATCHER"
	server_ended_is true
	exits 0 "qemu-nbd has ended" status "$NAME"
	exits 0 "$NAME: Its qemu-nbd has ended" status

	# Its device must not go to another image.
	NAME=$NAME-2 IMAGE=other hpactl_drive --format qcow2
	fails_with "$EIO" sectors write "$DEV" 8 8
	exits 0 "may lack the last writes" remove "$NAME"
	expect "$(sectors show "$DEV-2" 8 8)" 8+8=disk:8
	hpactl remove "$NAME-2"
	wait_until nothing_is_served
}

# Slow
test_remove_frees_the_writers_if_the_watcher_was_killed_too() {
	qcow2_image
	hpactl_drive --format qcow2
	find_server
	kill -KILL "$WATCHER"
	wait_until has_ended "$WATCHER"
	sectors write "$DEV" 16 8
	server_ended_is false

	stall_a_write
	kill -KILL "$SERVER"
	wait_until has_ended "$SERVER"
	server_ended_is true
	exits 0 "had ended" remove "$NAME"
	wait "$WRITER"
	wait_until nothing_is_served
}

test_in_a_container() {
	local namespaces=(--pid --fork --mount-proc --net)

	need_programs unshare
	qcow2_image
	# shellcheck disable=SC2016
	set -- bash -ec 'hpactl create "$1" "$2" --format qcow2
		sectors write "/dev/mapper/$1" 16 8
		hpactl remove "$1"' - "$NAME" "$IMAGE"
	if [[ $(uname -r) == 6.1.* ]]; then
		fails_with "Give it the host's network" unshare "${namespaces[@]}" "$@"
		unshare --net "$@"
		unset 'namespaces[-1]'
	fi
	unshare "${namespaces[@]}" "$@"
	image_has 8 16 "8+8=disk:8 16+8=host:16"
	wait_until nothing_is_served
}

test_the_server_ends_with_the_mapped_device() {
	qcow2_image
	hpactl_drive --format qcow2
	exits 4 "in use" create "$NAME-2" "$IMAGE" --format qcow2
	sectors -b write "$DEV" 16 8
	dmsetup remove --retry "$NAME"
	wait_until nothing_is_served
	image_has 16 8 16+8=host:16
}

# Slow
test_a_create_that_is_killed_or_interrupted_leaves_no_server() {
	local signal call

	need_programs strace
	qcow2_image
	# As the watcher starts, once it has answered, and with the device open
	for call in clone:1 flock:2 ftruncate:1; do
		for signal in KILL TERM; do
			rm -f "$IMAGE.hpa"
			strace -qq -o calls -e "inject=${call%:*}:signal=$signal:when=${call#*:}" \
				hpactl create "$NAME" "$IMAGE" --format qcow2 --hide 4M || true
			grep -q "killed by SIG$signal" calls
			[[ $(dmsetup ls) != *"$NAME"* ]] || hpactl remove "$NAME"
			wait_until nothing_is_served
		done
	done
	hpactl_drive --format qcow2 --hide 4M
	size_is 24576
}

test_only_a_server_of_hpactl_is_stopped() {
	qcow2_image
	at_exit wait_until no_server
	at_exit qemu-nbd --disconnect /dev/nbd0
	qemu-nbd --connect /dev/nbd0 --format qcow2 "$IMAGE" &> /dev/null
	wait_until grep -qvx 0 /sys/block/nbd0/size
	IMAGE=/dev/nbd0 hpactl_drive --metadata state
	hpactl remove "$NAME"
	expect "$(sectors show /dev/nbd0 8 8)" 8+8=disk:8
}

run_tests
