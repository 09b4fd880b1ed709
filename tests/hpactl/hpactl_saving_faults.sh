#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A kill at each write of save and restore, and a full disk at many. The user area or a
# whole copy always survives.
#
# Kernels: first
# Needs: hpactl jq strace

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# The loop device keeps the file, so it is rewritten in place.
image_becomes() {
	fallocate -p -l 10M "$IMAGE"
	dd if="$1" of="$IMAGE" bs=4k conv=notrunc,sparse status=none
}

# copy_is FILE...: a restore gives one of them, or for "none" may refuse.
copy_is() {
	local file

	if ! hpactl restore "$NAME" --force &> said; then
		expect_in "$*" none
		grep -qE "no saved copy|cut short" said
		return
	fi
	for file; do
		! user_area_is "$file" &> /dev/null || return 0
	done
	fail "the copy is none of: $*"
}

# kill_each_write ACCEPTED HPACTL_ARG...: the user area is the file "new".
kill_each_write() {
	local change

	cp "$IMAGE" start
	find_changes "${@:2}"
	for change in "${STEPS[@]}"; do
		image_becomes start
		signalled KILL "$change" "${@:2}"
		user_area_is new
		cp "$IMAGE" killed
		# shellcheck disable=SC2086
		copy_is $1
		image_becomes killed
		hpactl "${@:2}" 2> said || grep -q "already has a saved copy" said
		copy_is new
	done
}

# change_system KIB
change_system() {
	make_system new "$1"
	hpactl import "$NAME" new --area user --force
}

# Slow
test_a_killed_first_save_never_looks_whole() {
	make_system new
	cp new "$IMAGE"
	hpactl_drive --append 1M
	kill_each_write "none new" save "$NAME"
}

test_a_killed_save_beside_an_older_copy_leaves_one_of_them() {
	saved_drive
	change_system 100
	kill_each_write "factory new" save "$NAME" --force
}

# Slow
test_a_killed_save_over_an_older_copy_leaves_the_user_area() {
	saved_drive 600
	change_system 600
	kill_each_write "factory none new" save "$NAME" --force
}

# Slow
test_a_killed_restore_can_be_run_again() {
	local change

	saved_drive
	change_user_area
	cp "$IMAGE" start
	find_changes restore "$NAME" --force
	for change in "${STEPS[@]}"; do
		image_becomes start
		signalled KILL "$change" restore "$NAME" --force
		cmp start "$IMAGE" 9M 9M
		copy_is factory
	done
	image_becomes start
	signalled INT "${STEPS[0]}" restore "$NAME" --force
	expect_in "$(< said)" interrupted "can be run again"
}

test_a_full_disk_costs_neither_the_user_area_nor_the_older_copy() {
	local kib

	mount_on none tmpfs
	IMAGE=mnt/image
	saved_drive
	change_system 100
	for kib in 0 4 48 96; do
		leave_room $kib
		exits 1 "pace left" save "$NAME" --force
		user_area_is new
		expect "$(saved state)" whole
	done
	leave_room 1000
	copy_is factory
}

# Slow
test_a_restore_to_a_full_disk_is_remembered_until_it_is_run_again() {
	local kib

	mount_on none tmpfs
	IMAGE=mnt/image
	saved_drive
	for kib in 0 4 16 40 68; do
		fallocate -p -l 9M "$IMAGE"
		leave_room $kib
		exits 1 "can be run again" restore "$NAME" --force
	done
	leave_room 8
	hpactl remove "$NAME"
	hpactl_drive
	expect "$(hpactl status "$NAME" --json | jq -c .unfinished)" '["restore"]'
	exits 0 "partly restored" status "$NAME"
	refuses 5 "partly restored" save "$NAME" --force
	refuses 5 "partly restored" save "$NAME" --replace-all
	refuses 5 "partly restored" vm "$NAME"
	copy_is factory
	expect "$(hpactl status "$NAME" --json | jq -c .unfinished)" '[]'
}

test_a_restore_can_be_abandoned() {
	saved_drive
	change_user_area
	signalled KILL pwrite64:1 restore "$NAME" --force
	refuses 5 "restore $NAME --abandon" save "$NAME" --force
	hpactl restore "$NAME" --abandon
	hpactl save "$NAME" --force
}

# Slow
test_what_a_killed_import_has_left_is_not_saved() {
	saved_drive
	make_system new 100
	signalled KILL pwrite64:2 import "$NAME" new --area user --force
	refuses 5 "import" save "$NAME" --force
	copy_is factory
	hpactl save "$NAME" --force
}

# start_stopped HPACTL_ARG...: set COPY to one that has stopped at its first write.
start_stopped() {
	strace -qq -o calls -e trace=pwrite64 -e inject=pwrite64:signal=STOP:when=1 hpactl "$@" &
	wait_until grep -qs "stopped by SIGSTOP" calls
	COPY=$(own_processes hpactl)
	at_exit kill -KILL "$COPY"
}

# Slow
test_nothing_else_gets_the_drive_during_a_restore() {
	need_programs qemu-io
	saved_drive
	change_user_area
	start_stopped restore "$NAME" --force
	exits 4 "is in use" save "$NAME" --force
	exits 4 "another hpactl" unhide "$NAME"
	fails_with "lock" qemu-io -f raw -c "write 0 512" "$DEV"
	kill -CONT "$COPY"
	wait $!
	user_area_is factory
}

run_tests
