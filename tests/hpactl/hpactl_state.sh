#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Where hpactl keeps a disk's state, and what it says when the two do not agree.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# hidden_image [OPTION...]: IMAGE has 4 MiB hidden, which start with stamps.
hidden_image() {
	hpactl_drive --visible 12M "$@"
	truncate -s 4K recovery
	sectors -b write recovery
	hpactl import "$NAME" recovery
	hpactl remove "$NAME"
}

has_its_hidden_area() {
	size_is 24576
	hpactl offset "$NAME" on
	expect "$(sectors show "$DEV" 0 8)" 0+8=host:0
	hpactl remove "$NAME"
}

test_image_copied_over_another_is_noticed() {
	hidden_image
	label "$IMAGE" dos ,
	refuses 5 "ends at sector 32768" create "$NAME" "$IMAGE"
	label "$IMAGE" gpt ,
	refuses 5 "cuts a partition" create "$NAME" "$IMAGE" --hide 4M
	label "$IMAGE" gpt ,4M
	exits 0 "the backup GPT" create "$NAME" "$IMAGE"
	hpactl remove "$NAME"
	wipefs -qa "$IMAGE"
	mkfs.ext4 -q "$IMAGE"
	cp "$IMAGE.hpa" state
	is_cured "file system that ends" create "$NAME" "$IMAGE"
	size_is 32768
	hpactl remove "$NAME"

	# --force is needed only once.
	cp state "$IMAGE.hpa"
	hpactl_drive --force
	hpactl remove "$NAME"
	quietly create "$NAME" "$IMAGE"
	size_is 24576
}

# Slow
test_image_without_its_state_is_noticed() {
	local contents

	for contents in gpt dos ext4; do
		rm -f "$IMAGE"*
		truncate -s 16M "$IMAGE"
		case $contents in
		ext4) mkfs.ext4 -q "$IMAGE" 8M ;;
		*) label "$IMAGE" $contents ,4M ;;
		esac

		# There is nothing to lose while the area is blank.
		hpactl_drive --hide 4M
		hpactl remove "$NAME"
		rm "$IMAGE.hpa"
		quietly create "$NAME" "$IMAGE"
		hpactl remove "$NAME"

		hidden_image
		rm "$IMAGE.hpa"
		refuses 5 "hidden area, but it has no state" create "$NAME" "$IMAGE" --read-only
		is_cured "--visible 24576s" create "$NAME" "$IMAGE"
		has_its_hidden_area
	done
}

test_disk_that_cannot_be_read_is_still_taken() {
	make_dm "$NAME-bad" "0 32768 error"
	at_exit hpactl remove "$NAME"
	exits 1 "cannot read" create "$NAME" "$DEV-bad" --self-contained
	exits 0 "not fully checked" create "$NAME" "$DEV-bad" --metadata state
	size_is 32768
}

test_damaged_record_loses_nothing_and_is_reported_until_it_is_rewritten() {
	hidden_image
	printf junk | dd of="$IMAGE.hpa" bs=1 seek=4130 conv=notrunc status=none
	exits 0 "is damaged" create "$NAME" "$IMAGE"
	size_is 24576
	hpactl hide "$NAME" 5M --force
	hpactl reset "$NAME" hard
	hpactl hide "$NAME" 4M --force
	hpactl remove "$NAME"
	quietly create "$NAME" "$IMAGE"
	has_its_hidden_area
}

test_advice_for_an_image_that_has_grown_keeps_the_hidden_data() {
	hidden_image
	truncate -s 20M "$IMAGE"
	refuses 5 "16777216 bytes again" create "$NAME" "$IMAGE"
	truncate -s 14M "$IMAGE"
	refuses 5 "incomplete copy" create "$NAME" "$IMAGE"
	truncate -s 20M "$IMAGE"
	is_cured "--visible 24576s" create "$NAME" "$IMAGE"
	has_its_hidden_area
}

test_self_contained_cap_travels_with_a_copy() {
	need_programs jq
	hidden_image --self-contained
	expect "$(echo ./*.hpa)" "./*.hpa"
	expect "$(tail -c 32k "$IMAGE" | head -c 8)" DMHPAOFF
	cp "$IMAGE" copy
	quietly create "$NAME" copy
	status_has native_sectors=32704 persistent=yes nv_set=allowed
	expect "$(hpactl status "$NAME" --json | jq .self_contained)" true
	has_its_hidden_area
	quietly create "$NAME" copy --read-only
	has_its_hidden_area
	cmp copy "$IMAGE"

	# No write through the drive reaches the state.
	quietly create "$NAME" copy --self-contained
	hpactl unhide "$NAME" --temporary
	sectors write "$DEV"
	hpactl remove "$NAME"
	cmp copy "$IMAGE" -i $((32704 * 512))
	expect "$(echo ./*.hpa)" "./*.hpa"
}

test_self_contained_disk_of_version_1_opens_and_can_move_its_state() {
	truncate -s 16M "$IMAGE"
	sectors -b write "$IMAGE" 24576 8
	LOOP=$(losetup -f --show "$IMAGE")
	make_dm "$NAME" "0 32752 hpa-offset $LOOP 0 3 metadata $LOOP 32752"
	losetup -d "$LOOP"
	set_max_ext 24576 nonvolatile
	dmsetup remove --retry "$NAME"
	for _ in before after; do
		quietly create "$NAME" "$IMAGE"
		status_has native_sectors=32752 max_sectors=24576
		hpactl remove "$NAME"
		truncate -s +24K "$IMAGE"
	done
}

# Slow
test_self_contained_disk_is_known_without_a_cap_or_a_serial_number() {
	need_programs qemu-img
	qemu-img create -q -f qcow2 "$IMAGE" $((32771 * 512))
	hpactl_drive --format qcow2 --self-contained
	hpactl remove "$NAME"
	exits 5 "--format qcow2" create "$NAME" "$IMAGE"
	quietly create "$NAME" "$IMAGE" --format qcow2
	size_is 32704
	hpactl remove "$NAME"

	own_module null_blk nr_devices=1 memory_backed=1 gb=1
	exits 2 "--self-contained" create "$NAME" /dev/nullb0
	IMAGE=/dev/nullb0 hpactl_drive --self-contained --hide 1M
	hpactl hide "$NAME" --visible 1000s
	hpactl remove "$NAME"
	quietly create "$NAME" /dev/nullb0
	size_is 1000
}

# refused_unchanged CODE TEXT [OPTION...]
refused_unchanged() {
	refuses "$1" "$2" create "$NAME" "$IMAGE" --self-contained "${@:3}"
}

test_self_contained_never_takes_sectors_that_are_in_use() {
	truncate -s 16M "$IMAGE"
	refused_unchanged 2 "two places" --metadata state
	refused_unchanged 3 "read-only" --read-only
	sectors -b fill "$IMAGE" 32704 1
	refused_unchanged 5 "holds data" --force
	fallocate -p -l 16M "$IMAGE"
	label "$IMAGE" dos ,
	refused_unchanged 5 "partition 1" --force
	label "$IMAGE" gpt 2048,30687
	refused_unchanged 5 "holds data" --force
	label "$IMAGE" gpt ,8M
	refused_unchanged 5 "holds data" --force --hide 8M
	refused_unchanged 5 "--force to move"
	refused_unchanged 3 "profile is unknown" --force --profile none
}

test_self_contained_moves_a_backup_GPT_with_force() {
	local option

	at_exit hpactl remove "$NAME"
	for option in "" --hide=4M; do
		rm -f "$IMAGE"
		truncate -s 16M "$IMAGE"
		label "$IMAGE" gpt ,8M
		quietly create "$NAME" "$IMAGE" --self-contained --force $option
		warns_of_nothing sfdisk --verify "$DEV"
		expect "$(tail -c 512 "$DEV" | head -c 8)" "EFI PART"
		hpactl remove "$NAME"
		quietly create "$NAME" "$IMAGE"
		hpactl remove "$NAME"
	done
}

test_state_file_comes_before_what_a_guest_can_write() {
	IMAGE=forged hidden_image --self-contained
	hpactl_drive
	cp forged "$DEV"
	hpactl remove "$NAME"
	refuses 5 "looks self-contained" create "$NAME" "$IMAGE"
	hpactl_drive --force
	size_is 32768
	hpactl hide "$NAME" 1M
	hpactl remove "$NAME"
	refused_unchanged 5 "--visible 30720s"
}

test_state_file_without_a_cap_gives_way_to_self_contained() {
	hpactl_drive
	hpactl remove "$NAME"
	hidden_image --self-contained
	quietly create "$NAME" "$IMAGE"
	has_its_hidden_area
}

# Slow
test_self_contained_state_that_is_damaged_or_misplaced_is_not_passed_over() {
	hidden_image --self-contained
	cp "$IMAGE" grown
	truncate -s 20M grown
	IMAGE=grown is_cured "--visible 24576s" create "$NAME" grown
	has_its_hidden_area

	printf junk | dd of="$IMAGE" bs=1 seek=$((32704 * 512 + 99)) conv=notrunc status=none
	exits 0 "is damaged" create "$NAME" "$IMAGE"
	has_its_hidden_area
	printf junk | dd of="$IMAGE" bs=1 seek=$((32712 * 512 + 99)) conv=notrunc status=none
	exits 3 "no valid record" create "$NAME" "$IMAGE"
}

run_tests
