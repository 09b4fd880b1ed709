#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A change of cap under a mounted file system: rule 20.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# In sectors: eight block groups, and the one of them that a low cap leaves
WHOLE=131072 GROUP=16384

is_synced_before_the_cap_is_lowered() {
	slow_writeback
	mount_on "$DEV" "$1" -o commit=300
	yes only-in-the-page-cache | head -c 64K > mnt/file || true
	set_max $((N - 8))
	grep -q only-in-the-page-cache image-1
}

test_rule_20_ext4_is_synced_before_the_cap_is_lowered() {
	big_drive 16384
	mkfs.ext4 -q "$DEV" 4M
	is_synced_before_the_cap_is_lowered ext4
}

test_rule_20_btrfs_is_synced_before_the_cap_is_lowered() {
	need_programs mkfs.btrfs
	need_module btrfs
	big_drive 65536
	mkfs.btrfs -q --mixed --nodiscard -b 24M "$DEV"
	is_synced_before_the_cap_is_lowered btrfs
}

test_rule_20_file_system_is_synced_when_the_cap_is_raised() {
	big_drive 16384 max_sectors 8192
	mkfs.ext4 -q "$DEV"
	slow_writeback
	mount_on "$DEV"
	echo only-in-the-page-cache > mnt/file
	set_max "$N"
	grep -q only-in-the-page-cache image-1
}

# The command finds the file system, waits for the unmount, and then finds no superblock.
test_rule_20_cap_is_lowered_during_an_unmount() {
	local unmount

	N=16384 R=12288
	held_drive
	mkfs.ext4 -q "$DEV" 4M
	slow_writeback
	mount_on "$DEV" ext4 -o commit=300
	echo old | dd of=mnt/file conv=fsync
	echo only-in-the-page-cache 1<> mnt/file
	msg read_native_max
	hold "$NAME-held"
	umount mnt &
	unmount=$!
	wait_until is_writing "$DEV"
	dmsetup message "$NAME" 0 set_max $((R - 1)) &
	wait_until waits_in_ioctl $! $DM_MESSAGE
	dmsetup resume "$NAME-held"
	wait $unmount
	wait $!
	size_is "$R"
	grep -q only-in-the-page-cache image-1
}

# under TABLE_LINE...
under() {
	printf '%s\n' "$@" | dmsetup reload "$NAME-under"
	dmsetup resume --nolockfs "$NAME-under"
}

# write_to_a_bad_block TYPE MKFS_OPTION...: leave mnt/file dirty, over sectors that fail.
write_to_a_bad_block() {
	local bad

	N=65536 START=0
	make_loop "$N"
	make_dm "$NAME-under" "0 $N linear $LOOP 0"
	DISK=$DEV-under drive
	"mkfs.$1" -q "${@:2}"
	slow_writeback
	mount_on "$DEV" "$1" "${MOUNT_OPTIONS[@]}"
	yes old-contents | head -c 8K > mnt/file || true
	sync -f mnt
	bad=$(($(grep -abom 1 old-contents image-1 | cut -d: -f1 | head -n 1) / 512))
	under "0 $bad linear $LOOP 0" "$bad 8 error" \
		"$((bad + 8)) $((N - bad - 8)) linear $LOOP $((bad + 8))"
	echo new 1<> mnt/file
}

# The loss is reported once.
lower_cap_is_refused() {
	aborts writeback-failed set_max $((N - 8))
	size_is "$N"
	under "0 $N linear $LOOP 0"
	set_max $((N - 8))
}

test_rule_20_cap_stays_if_ext4_cannot_write() {
	write_to_a_bad_block ext4 -b 4096 "$DEV" 16M
	lower_cap_is_refused
}

test_rule_20_cap_stays_if_ext4_has_lost_a_write_unnoticed() {
	write_to_a_bad_block ext4 -b 4096 "$DEV" 16M
	sync
	lower_cap_is_refused
}

test_raising_a_cap_leaves_a_lost_write_for_the_next_sync_to_report() {
	write_to_a_bad_block ext4 -b 4096 "$DEV" 16M
	aborts writeback-failed set_max $((N - 8))
	set_max $((N - 8))
	echo newer 1<> mnt/file
	set_max "$N"
	fails_with "$EIO" sync -f mnt
}

test_rule_20_cap_stays_if_btrfs_cannot_write() {
	need_programs mkfs.btrfs
	need_module btrfs
	MOUNT_OPTIONS=(-o nodatacow)
	write_to_a_bad_block btrfs --mixed --nodiscard -b 24M "$DEV"
	lower_cap_is_refused
}

add_files() {
	local directory

	for directory in mnt/dir*; do
		echo "$1" > "$directory/$1"
	done
}

# ext2 whose directories spread over the groups
spread_file_system() {
	START=0 big_drive $WHOLE
	START=0
	mkfs.ext2 -q -b 4096 -g $((GROUP / 8)) -N 1024 "$DEV"
	slow_writeback
	mount_on "$DEV" ext4 -o lazytime
	mkdir mnt/dir{1..8}
	add_files before
	sync -f mnt
}

# The same, with a cap that leaves one group
cut_file_system() {
	spread_file_system
	set_max $GROUP
}

# files_are_on_the_disk NAME CONTENTS
files_are_on_the_disk() {
	umount mnt
	expect "$(printf "cat /dir%d/$1\\n" {1..8} | debugfs -f - image-1 | grep -cx "$2")" 8
	e2fsck -fn image-1
}

# nothing_is_lost_after COMMAND...: which gives the file system its whole disk back
nothing_is_lost_after() {
	# This dirties inode tables past the cap. They are nearly always still cached; if
	# Linux has let go of them they cannot be read, and the same has to hold.
	touch mnt/dir*/before || true
	sync
	"$@"
	size_is $WHOLE
	add_files after
	sync -f mnt
	files_are_on_the_disk after after
}

test_writes_land_after_a_cap_is_raised_by_SET_MAX() {
	cut_file_system
	nothing_is_lost_after set_max $WHOLE
}

# The second block has the group descriptors, which the file system never lets go of. The cap
# is then at the end of a page, but not of the largest folio that the kernel might make.
test_writes_land_after_a_cap_is_raised_from_just_before_a_held_buffer() {
	spread_file_system
	set_max 8
	nothing_is_lost_after set_max $WHOLE
}

test_writes_land_after_a_cap_is_raised_with_nothing_cached() {
	cut_file_system
	blockdev --flushbufs "$DEV"
	nothing_is_lost_after set_max $WHOLE
}

test_writes_land_after_a_cap_is_raised_by_a_reset() {
	cut_file_system
	nothing_is_lost_after msg reset hard
}

test_writes_land_after_a_cap_is_raised_by_another_drive() {
	cut_file_system
	nothing_is_lost_after reload profile wd-hc310
}

become_linear() {
	dmsetup reload "$NAME" --table "0 $N linear $DISK 0"
	dmsetup resume "$NAME"
}

test_writes_land_after_a_cap_is_raised_by_another_target() {
	cut_file_system
	nothing_is_lost_after become_linear
}

test_raising_a_cap_does_not_first_write_what_lies_past_it() {
	local directory

	cut_file_system
	blockdev --flushbufs "$DEV"
	for directory in mnt/dir*; do
		echo latest 1<> "$directory/before"
	done
	set_max $WHOLE
	files_are_on_the_disk before latest
}

run_tests
