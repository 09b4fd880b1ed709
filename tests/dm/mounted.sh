#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A change of size under a mount or a stacked device: rule 21.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

N=65536 R=49152 START=0

# mounted TYPE MKFS_OPTION...: with a file that is only in the page cache
mounted() {
	"mkfs.$1" -q "${@:2}"
	slow_writeback
	mount_on "${TOP-$DEV}" "$1"
	echo before > mnt/file
}

# cannot_shrink MESSAGE...: nothing changes, and the file system goes on working.
cannot_shrink() {
	local before

	before=$(state)
	msg read_native_max_ext
	in_use "$@"
	expect "$(state)" "$before"
	echo "$*" >> mnt/file
	sync -f mnt
}

ext4_is_whole() {
	umount mnt
	e2fsck -fn image-1
	expect "$(debugfs -R "cat file" image-1 | tail -n 1)" "$1"
}

test_rule_21_no_cap_is_lowered_under_ext4() {
	make_loop "$N"
	DISK=$LOOP
	persistent_drive features dco
	mounted ext4 "$DEV"
	cannot_shrink set_max_ext $((N - 2))
	cannot_shrink set_max_ext $((R - 1)) nonvolatile
	fails_with "SET_MAX_ADDRESS" hdparm $YES -N "$R" "$DEV"
	cannot_shrink dco_set $((R - 1))
	expect "$(sectors show "$META")" 0+16=zero
	ext4_is_whole "dco_set $((R - 1))"
	set_max_ext "$R" nonvolatile
	size_is "$R"
}

test_rule_21_no_cap_is_lowered_under_btrfs() {
	need_programs mkfs.btrfs
	need_module btrfs
	big_drive "$N"
	mounted btrfs --mixed --nodiscard "$DEV"
	cannot_shrink set_max_ext $((R - 1))
}

test_rule_21_nor_the_accessible_max() {
	big_drive "$N" features amac
	mounted ext4 "$DEV"
	in_use amac_set $((R - 1))
	size_is "$N"
}

test_rule_21_no_reset_brings_a_cap_back_under_a_mount() {
	big_drive "$N" max_sectors "$R"
	set_max_ext "$N"
	mounted ext4 "$DEV"
	cannot_shrink reset hard
	cannot_shrink reset power
	ext4_is_whole "reset power"
}

test_rule_21_no_smaller_drive_is_loaded_under_a_mount() {
	big_drive "$N"
	mounted ext4 "$DEV"
	bad_table "smaller drive" "$(table max_sectors "$R" profile wd-hc310)"
	bad_table "smaller drive" "$(N=$R table)"
	reload profile wd-hc310
	size_is "$N"
	ext4_is_whole before
}

test_rule_21_no_cap_is_lowered_under_a_stacked_device() {
	big_drive "$N"
	make_dm "$NAME-top" "0 $N linear $DEV 0"
	TOP=$DEV-top
	mounted ext4 "$TOP"
	cannot_shrink set_max_ext $((R - 1))
	ext4_is_whole "set_max_ext $((R - 1))"
}

test_rule_21_no_message_lowers_the_cap_under_a_mount_of_the_SATA_disk() {
	big_drive "$N"
	attach
	set_max_ext $((N - 8))
	msg replug_sata
	find_sd
	TOP=$SD
	mounted ext4 "$SD"
	cannot_shrink set_max_ext $((R - 1))

	# As on hardware, the disk's own SET MAX is its sender's affair.
	hdparm $YES -N "$R" "$SD" || true
	status_has "max_sectors=$R"
	set_max_ext $((N - 8))
}

test_rule_21_a_cap_is_raised_under_a_mount() {
	big_drive "$N" max_sectors $((R + 3))
	mounted ext4 "$DEV"
	set_max_ext "$N"
	size_is "$N"
	echo after >> mnt/file
	ext4_is_whole after
	expect "$(sectors show "$DISK" $((R + 3)) $((N - R - 3)))" "$((R + 3))+$((N - R - 3))=zero"
}

run_tests
