#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# create --append.
#
# Kernels: first
# Needs: hpactl qemu-img sfdisk strace

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# A GPT whose one partition fills the disk
full_image() {
	truncate -s 4M original
	label original gpt ,
	cp original "$IMAGE"
}

# has_grown_by MIB
has_grown_by() {
	status_has max_sectors=8192 nv_max_sectors=8192 "native_sectors=$((8192 + $1 * 2048))"
	cmp original "$DEV"
	[[ ! -e $IMAGE.hpa-append ]]
}

test_the_system_and_its_GPT_stay_as_they_are() {
	full_image
	exits 5 "--append SIZE" create "$NAME" "$IMAGE" --hide 1M
	hpactl_drive --append 2M
	has_grown_by 2
	expect_in "$(sfdisk -V "$DEV" 2>&1)" "No errors detected"

	hpactl remove "$NAME"
	exits 5 "already has a hidden area of 2 MiB" create "$NAME" "$IMAGE" --append 3M --force
	quietly create "$NAME" "$IMAGE" --append 2M
	has_grown_by 2
}

test_an_image_that_was_a_drive_without_a_cap() {
	truncate -s 4M original "$IMAGE"
	hpactl_drive --hide 1M
	hpactl reset "$NAME" hard
	hpactl unhide "$NAME"
	hpactl remove "$NAME"
	hpactl_drive --append 50%
	has_grown_by 2
}

test_the_identity_outlasts_an_append_and_a_refused_one() {
	truncate -s 4M original "$IMAGE"
	hpactl_drive --model "ACME 1"
	hpactl remove "$NAME"
	refuses 2 "the drive's last is" create "$NAME" "$IMAGE" --append 2M --bad-sectors 999999
	# Only the kernel knows its profiles, so the state has been resized by then.
	refuses 3 "profile" create "$NAME" "$IMAGE" --append 2M --profile none
	exits 0 "ACME 1" create "$NAME" "$IMAGE" --append 2M
	has_grown_by 2
}

test_bytes_in_a_last_partial_block_stay_in_the_user_area() {
	head -c 5000 /dev/urandom > original
	cp original "$IMAGE"
	hpactl_drive --append 1M --sector-size 4096
	size_is 16
	cmp -n 5000 original "$DEV"
}

test_a_self_contained_container() {
	local options=(--format qcow2 --append 2M --self-contained)

	full_image
	qemu-img convert -O qcow2 original "$IMAGE"
	hpactl_drive "${options[@]}"
	has_grown_by 2
	hpactl remove "$NAME"
	hpactl_drive "${options[@]}"
	has_grown_by 2
	[[ ! -e $IMAGE.hpa ]]
}

test_a_refusal_leaves_the_image_as_it_was() {
	full_image
	exits 2 "goes with none of" create "$NAME" "$IMAGE" --append 1M --hide 1M
	exits 2 "adds nothing" create "$NAME" "$IMAGE" --append 0M
	exits 3 "profile" create "$NAME" "$IMAGE" --append 1M --profile none
	cmp original "$IMAGE"
	expect "$(echo "$IMAGE"*)" "$IMAGE"

	qemu-img convert -O qcow2 original qcow2
	exits 3 "profile" create "$NAME" qcow2 --format qcow2 --append 1M --profile none
	expect_in "$(qemu-img info qcow2)" "virtual size: 4 MiB"
	exits 2 "qemu-img convert" create "$NAME" qcow2 --format vmdk --append 1M
	make_loop 2048
	exits 2 "is a block device" create "$NAME" "$LOOP" --append 1M
}

# Slow
test_a_killed_append_grows_the_image_only_once() {
	local change create=(create "$NAME" "$IMAGE" --append 2M)

	full_image
	at_exit hpactl remove "$NAME"
	find_changes "${create[@]}"
	for change in "${STEPS[@]}"; do
		hpactl remove "$NAME"
		rm "$IMAGE.hpa"
		cp original "$IMAGE"
		signalled KILL "$change" "${create[@]}"
		hpactl "${create[@]}"
		has_grown_by 2
	done
}

# shellcheck disable=SC2016
# Slow
test_space_that_was_used_after_a_killed_append_is_not_hidden() {
	local use

	for use in 'echo precious | dd of="$IMAGE" bs=1M seek=5 conv=notrunc' 'label "$IMAGE" dos ,'; do
		rm -f "$IMAGE"*
		truncate -s 4M "$IMAGE"
		signalled KILL ftruncate:2 create "$NAME" "$IMAGE" --append 2M
		expect "$(< "$IMAGE.hpa-append")" "$((4 << 20)) $((6 << 20))"
		eval "$use"
		hpactl_drive --append 2M
		size_is 12288
		hpactl remove "$NAME"
	done
}

run_tests
