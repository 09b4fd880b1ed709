#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What hpactl does to keep data safe.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# gpt_image PARTITION: as sfdisk takes it, with boot code and a boot flag that have to survive
gpt_image() {
	truncate -s 16M "$IMAGE"
	label "$IMAGE" gpt "$1"
	echo boot-code | dd of="$IMAGE" conv=notrunc status=none
	printf '\x80' | dd of="$IMAGE" bs=1 seek=446 conv=notrunc status=none
}

# gpt_ends_at SECTORS: it is whole, has its backup there, and is otherwise as before.
gpt_ends_at() {
	warns_of_nothing sfdisk --verify "$DEV"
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
	label "$DEV" dos 2048,22528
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
		hpactl import "$NAME" recovery --force
		before=$(cksum < "$IMAGE")
		exits 0 "was not moved" unhide "$NAME"
		expect "$(cksum < "$IMAGE")" "$before"
		hpactl reset "$NAME" hard
		hpactl hide "$NAME" 4M
		hpactl reset "$NAME" hard
	done
}

# Slow
test_data_does_not_move_under_an_open_file() {
	hpactl_drive --hide 4M
	keep_open
	exits 4 "(process " offset "$NAME" on
	exits 4 "is open" offset "$NAME" on --force
	let_go
	hpactl offset "$NAME" on
	keep_open
	exits 4 "is open" reset "$NAME" hard --force
	exits 4 "in use" export "$NAME" copy
	exits 4 "in use" remove "$NAME"
	hpactl reset "$NAME" soft
	status_has offset=on
	let_go
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	exits 4 "is mounted" offset "$NAME" off --force
}

test_backup_GPT_never_lands_on_an_area_that_has_lost_its_state() {
	local before

	gpt_image 2048,8192
	hpactl_drive --hide 8M
	hpactl remove "$NAME"
	rm "$IMAGE.hpa"
	sectors -b fill "$IMAGE" 16384 16384
	before=$(cksum < "$IMAGE")
	exits 5 "--visible 16384s" create "$NAME" "$IMAGE" --hide 4M
	exits 0 "was not moved" create "$NAME" "$IMAGE" --hide 4M --force
	expect "$(cksum < "$IMAGE")" "$before"
}

test_hide_refuses_to_move_the_boundary_across_imported_data() {
	local size

	# Old backup GPTs are not data.
	gpt_image 2048,2048
	hpactl_drive --hide 1M
	for size in 2M 6M; do
		quietly hide "$NAME" $size
		hpactl reset "$NAME" hard
	done

	truncate -s 3M recovery
	sectors -b write recovery 4096 1
	hpactl import "$NAME" recovery
	quietly hide "$NAME" 7M --temporary
	refuses 5 "would be in the user area" hide "$NAME" 3M --temporary
	refuses 5 "no longer be at the start" hide "$NAME" 8M
	status_has max_sectors=18432 nv_max_sectors=20480
	hpactl hide "$NAME" 8M --force
	size_is 16384
	expect "$(sectors -b show "$IMAGE" 24576 1)" 24576+1=host:4096
}

test_no_cap_cuts_a_mounted_drive_even_with_force() {
	hpactl_drive
	mkfs.ext4 -q "$DEV"
	mount_on "$DEV"
	exits 4 "is mounted" hide "$NAME" 4M --force
	size_is 32768
}

test_freeze_freezes_every_feature_set() {
	hpactl_drive --hide 4M --features dco,security,sanitize
	hpactl freeze "$NAME"
	status_has security=frozen freezes=dco,security,sanitize
	hpactl freeze "$NAME"
	aborts sanitize-frozen msg sanitize_block_erase
}

test_bad_sectors_in_the_partition_table_stop_no_command() {
	hpactl_drive --hide 4M --bad-sectors 1 --partitions
	hpactl save "$NAME"
	hpactl offset "$NAME" on
	hpactl offset "$NAME" off
	hpactl hide "$NAME" 6M --force
	size_is 20480
}

test_no_option_gets_a_zoned_disk_taken() {
	local option

	scsi_debug_disk zbc=managed dev_size_mb=64 zone_size_mb=4
	for option in --metadata=state --sector-size=4096 --self-contained; do
		exits 3 zoned create "$NAME" "$DISK" $option
	done
}

# Slow
test_a_refusal_has_its_own_reason_while_others_send_commands() {
	need_programs hdparm
	hpactl_drive
	# Each succeeds, and so clears the reason in the status.
	while hdparm -q -A1 "$DEV"; do :; done &
	at_exit kill $!
	for _ in {1..20}; do
		exits 3 "no permanent hidden area" offset "$NAME" on
	done
}

run_tests
