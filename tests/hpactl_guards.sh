#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What hpactl does to keep data safe.

# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

# gpt_image PARTITION: as sfdisk takes it, with boot code and a boot flag that have to survive
gpt_image() {
	need_programs sfdisk
	truncate -s 16M "$IMAGE"
	sfdisk -q --no-reread --no-tell-kernel --label gpt "$IMAGE" <<< "$1"
	echo boot-code | dd of="$IMAGE" conv=notrunc status=none
	printf '\x80' | dd of="$IMAGE" bs=1 seek=446 conv=notrunc status=none
}

# gpt_ends_at SECTORS: it is whole, has its backup there, and is otherwise as before.
gpt_ends_at() {
	expect "$(sfdisk --verify "$DEV" 2>&1 > /dev/null)" ""
	expect "$(dd if="$DEV" skip=$(($1 - 1)) count=1 status=none | head -c 8)" "EFI PART"
	expect "$(head -c 9 "$DEV")$(od -An -tx1 -j 446 -N 1 "$DEV")" "boot-code 80"
	expect "$(partitions "$DEV")" "$PARTITIONS"
}

partitions() {
	sfdisk --dump "$1" | grep -oE 'label-id.*|start=.*'
}

hidden_hash() {
	tail -c 4M "$IMAGE" | cksum
}

test_hide_does_not_cut_a_file_system() {
	local type

	need_programs mkfs.vfat
	hpactl_drive
	for type in "ext4 -qF $DEV 12M" "vfat -I $DEV 12288"; do
		# shellcheck disable=SC2086
		mkfs.$type
		exits 5 "the ${type%% *} file system, which ends at" hide "$NAME" 5M
		hpactl hide "$NAME" 4M --temporary
		hpactl reset "$NAME" hard
		wipefs -a "$DEV"
	done
	mkswap "$DEV"
	exits 5 "swap" hide "$NAME" 1M
	exits 0 "the cap cuts" hide "$NAME" 1M --force
}

test_hide_does_not_cut_a_partition() {
	hpactl_drive
	sfdisk -q --no-reread --no-tell-kernel "$DEV" <<< 2048,22528
	exits 5 "partition 1, which ends at sector 24576" hide "$NAME" 8193s
	hpactl hide "$NAME" 8192s
}

test_backup_GPT_never_lands_in_a_partition() {
	local before

	gpt_image 2048,22528
	before=$(cksum < "$IMAGE")
	hpactl_drive
	exits 5 "a backup GPT after it" hide "$NAME" 4M
	hpactl hide "$NAME" 4M --force --temporary
	exits 5 "the last partition" hide "$NAME" 5M
	hpactl hide "$NAME" 5M --force
	expect "$(cksum < "$IMAGE")" "$before"
}

test_backup_GPT_follows_the_end() {
	local before

	gpt_image "start=2048, size=8192, name=one, attrs=LegacyBIOSBootable"
	PARTITIONS=$(partitions "$IMAGE")
	before=$(hidden_hash)
	hpactl_drive --hide 4M
	gpt_ends_at 24576
	hpactl unhide "$NAME" --temporary
	hpactl hide "$NAME" 6M --temporary
	gpt_ends_at 20480
	hpactl hide "$NAME" 4M --temporary
	gpt_ends_at 24576
	expect "$(hidden_hash)" "$before"
	hpactl unhide "$NAME"
	gpt_ends_at 32768
}

test_backup_GPT_never_lands_on_hidden_data() {
	local before place

	gpt_image 2048,8192
	hpactl_drive --hide 4M
	for place in 0 8170; do
		rm -f recovery
		truncate -s 4M recovery
		sectors -b fill recovery $place 1
		hpactl import "$NAME" recovery
		before=$(cksum < "$IMAGE")
		exits 0 "was not moved" unhide "$NAME"
		expect "$(cksum < "$IMAGE")" "$before"
		hpactl reset "$NAME" hard
		hpactl hide "$NAME" 4M
		hpactl reset "$NAME" hard
	done
}

test_data_does_not_move_under_an_open_file() {
	hpactl_drive --hide 4M
	keep_open
	exits 4 "(process " offset "$NAME" on
	hpactl offset "$NAME" on --force
	exits 4 "--force" reset "$NAME" hard
	exits 4 "in use" export "$NAME" copy
	exits 4 "in use" remove "$NAME"
	hpactl reset "$NAME" soft
	status_has offset=on
	let_go
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	exits 4 "is mounted" offset "$NAME" off --force
}

test_import_spares_user_data_that_a_temporary_cap_hides() {
	truncate -s 16M "$IMAGE"
	truncate -s 4k recovery
	sectors -b fill "$IMAGE"
	sectors -b write recovery
	hpactl_drive --hide 4M
	hpactl hide "$NAME" 6M --temporary
	hpactl import "$NAME" recovery
	expect "$(sectors -b changed "$IMAGE")" 24576+8=host:0
	size_is 20480
}

test_import_and_export_keep_holes_and_the_mode() {
	local before mode

	truncate -s 16M "$IMAGE"
	sectors -b fill "$IMAGE"
	truncate -s $((6 * 1024 * 1024 + 100)) "recovery image"
	sectors -b write "recovery image" 16 8
	sectors -b write "recovery image" 12288 1
	truncate -s $((6 * 1024 * 1024 + 100)) "recovery image"
	hpactl_drive --hide 7M

	for mode in "offset $NAME off" "offset $NAME on" "offset $NAME on --whole-disk"; do
		# shellcheck disable=SC2086
		hpactl $mode
		before=$(state)
		sectors -b fill "$IMAGE" 18432 14336
		hpactl import "$NAME" "recovery image"
		expect "$(sectors -b changed "$IMAGE")" \
			"18432+16=zero 18448+8=host:16 18456+12264=zero 30720+1=other"
		hpactl export "$NAME" copy --force
		cmp copy "$IMAGE" 0 9M
		(($(stat -c %b copy) < 2200))
		expect "$(state)" "$before"
	done
}

test_import_and_export_refuse_before_they_write() {
	hpactl_drive
	echo precious > file
	exits 3 "no hidden area" export "$NAME" copy
	hpactl hide "$NAME" 4M
	truncate -s $((4 * 1024 * 1024 + 1)) large
	sectors -b fill large 0 1
	exits 5 "does not fit" import "$NAME" large
	exits 2 "neither a file" import "$NAME" .
	exits 5 "exists" export "$NAME" file
	exits 4 "is in use" export "$NAME" "$IMAGE" --force
	hpactl lock "$NAME" <<< secret
	exits 3 "is locked" import "$NAME" file
	exits 3 "is locked" export "$NAME" file --force
	expect "$(< file) $(sectors -b show "$IMAGE")" "precious 0+32768=zero"
}

test_export_that_fails_restores_the_cap_and_keeps_the_old_file() {
	hpactl_drive --hide 4M
	sectors -b fill "$IMAGE"
	echo precious > file
	(
		ulimit -f 100
		exits 1 "File too large" export "$NAME" file --force
	)
	size_is 24576
	expect "$(cat file*)" precious
}

test_progress_is_shown_on_a_terminal() {
	need_programs script
	hpactl_drive --hide 8M
	expect_in "$(script -qec "hpactl export $NAME copy" /dev/null)" " 50% of 8 MiB" 100%
	[[ $(hpactl import "$NAME" copy 2>&1) != *%* ]]
}

run_tests
