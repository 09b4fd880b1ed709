#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Partition nodes, and udev's links.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

PART=${DEV}p

# The user area has two partitions, and the hidden area one elsewhere.
partitioned_drive() {
	truncate -s 16M "$IMAGE"
	truncate -s 6M recovery
	label "$IMAGE" gpt 2048,4096 6144,8192
	label recovery dos 4096,6144
	hpactl_drive --hide 6M --partitions "$@"
	hpactl import "$NAME" recovery
}

nodes() {
	dmsetup table | sed -En "s/^${NAME}p([0-9]+): 0 ([0-9]+) linear \S+ /\1 \2 /p" |
		sort | awk '{ printf "%s%s=%s+%s", gap, $1, $3, $2; gap = " " }'
}

# nodes_are NUMBER=START+SECTORS...
nodes_are() {
	expect "$(nodes)" "$*"
}

test_partition_nodes_follow_each_switch() {
	local back

	partitioned_drive --exclusive-switch
	sectors write "${PART}2" 0 8
	for back in "offset $NAME off" "reset $NAME hard" "vm $NAME"; do
		nodes_are 1=2048+4096 2=6144+8192
		hpactl offset "$NAME" on
		nodes_are 1=4096+6144
		sectors -b write "${PART}1" 8 8
		# shellcheck disable=SC2086
		hpactl $back
	done
	expect "$(sectors -b show "$IMAGE" 2048 4104)" "2048+4096=zero 6144+8=host:0"
	expect "$(sectors -b show "$IMAGE" 24576 16)" "24576+8=zero 24584+8=host:8"
	hpactl remove "$NAME"
	prints_nothing nodes
	[[ ! -e ${PART}1 ]]
}

test_partition_nodes_follow_the_table_and_the_cap() {
	hpactl_drive --hide 4M --partitions
	label "$DEV" dos 2048,2048 4096,,E 6144,2048 10240,12288
	hpactl offset "$NAME" off
	nodes_are 1=2048+2048 5=6144+2048 6=10240+12288
	exits 0 "partition 6 passes the end" hide "$NAME" 6M --temporary --force
	nodes_are 1=2048+2048 5=6144+2048

	# They come back after an area that has none.
	hpactl offset "$NAME" on
	prints_nothing nodes
	truncate -s 4M recovery
	label recovery dos 2048,4096
	hpactl import "$NAME" recovery
	nodes_are 1=2048+4096
	hpactl offset "$NAME" off
	nodes_are 1=2048+2048 5=6144+2048 6=10240+12288
}

test_nothing_moves_under_a_partition_node() {
	partitioned_drive
	in_use enable_offset
	mkfs.ext4 -q "${PART}2"
	mount_on "${PART}2"
	exits 4 "${NAME}p2 is in use" offset "$NAME" on
	exits 4 "${NAME}p2 is in use" offset "$NAME" on --force
	exits 4 "${NAME}p2 is in use" remove "$NAME"
	exits 4 "${NAME}p2 is in use" hide "$NAME" 7M --temporary
	size_is 20480
	nodes_are 1=2048+4096 2=6144+8192
	umount mnt
	hpactl hide "$NAME" 7M --temporary
	size_is 18432

	hpactl freeze "$NAME"
	exits 3 "frozen" offset "$NAME" on
	nodes_are 1=2048+4096 2=6144+8192
}

# Slow
test_partition_nodes_are_read_only_and_take_no_other_name() {
	partitioned_drive
	hpactl remove "$NAME"
	make_dm "${NAME}p1" "0 8 error"
	exits 1 "that name is taken" create "$NAME" "$IMAGE" --partitions --read-only
	expect "$(blockdev --getro "${PART}2")" 1
	hpactl remove "$NAME"
	expect "$(dmsetup table "${NAME}p1")" "0 8 error "
}

USER_UUID=11111111-2222-4333-8444-555555555555 HIDDEN_UUID=66666666-2222-4333-8444-555555555555

# link_is UUID [DEVICE]: even after udev has looked at every device again, ours first
link_is() {
	local pass target

	need_guest "would have udev look at every dm and loop device"
	for pass in before after; do
		target=$(realpath -qe "/dev/disk/by-uuid/$1" || true)
		if [[ $target != "${2:+$(realpath "$2")}" ]]; then
			grep -rs '' /run/udev/rules.d /run/udev/data/b* /sys/block/dm-*/diskseq |
				grep -e rules -e :S: -e diskseq || true
			ls -lR /run/udev/links
			fail "$pass: the link of $1 leads to '$target', not '${2-}'"
		fi
		udevadm trigger --settle --sysname-match 'dm-*'
		udevadm trigger --settle --sysname-match 'loop*' --sysname-match "${BEHIND-none}"
	done
}

# Slow
test_link_by_UUID_follows_the_mapped_device() {
	local nbd

	need_programs qemu-img
	with_udev
	truncate -s 16M "$IMAGE"
	mkfs.ext4 -q -U $USER_UUID "$IMAGE" 8M
	mkfs.ext4 -q -U $HIDDEN_UUID recovery 8M
	qemu-img convert -O qcow2 "$IMAGE" packed

	hpactl_drive --hide 8M
	link_is $USER_UUID "$DEV"
	hpactl import "$NAME" recovery
	hpactl offset "$NAME" on
	link_is $HIDDEN_UUID "$DEV"
	link_is $USER_UUID
	prints_nothing dmsetup info -c --noheadings -o uuid "$NAME"
	hpactl remove "$NAME"
	prints_nothing ls /run/udev/rules.d

	IMAGE=packed hpactl_drive --format qcow2
	nbd=$(lsblk -nrso PATH "$DEV" | grep ^/dev/nbd)
	prints_nothing udevadm info -q symlink "$nbd"
	BEHIND=${nbd#/dev/} link_is $USER_UUID "$DEV"
	hpactl remove "$NAME"
	IMAGE=packed hpactl_drive --format qcow2 --sector-size 4096 --metadata state
	nbd=$(losetup -nO BACK-FILE | grep ^/dev/nbd)
	prints_nothing udevadm info -q symlink "$nbd"
}

# Slow
test_links_prefer_partition_nodes_to_the_partitions_behind_them() {
	with_udev
	truncate -s 16M "$IMAGE"
	label "$IMAGE" dos 2048,8192
	mkfs.ext4 -qF -U $USER_UUID -E offset=1048576 "$IMAGE" 4M
	LOOP=$(losetup -fP --show "$IMAGE")
	at_exit losetup -d "$LOOP"
	partx -u "$LOOP"
	IMAGE=$LOOP hpactl_drive --partitions
	link_is $USER_UUID "${PART}1"
	hpactl remove "$NAME"
	link_is $USER_UUID "${LOOP}p1"
}

# Slow
test_rule_for_udev_ends_with_the_device() {
	local loop

	with_udev
	truncate -s 16M "$IMAGE"
	mkfs.ext4 -q -U $USER_UUID "$IMAGE"
	hpactl_drive
	loop=$(losetup -nO NAME -j "$IMAGE")
	dmsetup remove --retry "$NAME"
	wait_until losetup "$loop" "$IMAGE"
	at_exit losetup -d "$loop"
	make_dm "$NAME" "0 8 error"
	udevadm settle
	link_is $USER_UUID "$loop"
}

# Slow
test_a_GPT_of_very_many_entries_gets_nodes_or_a_warning() {
	need_programs sfdisk
	truncate -s 64M "$IMAGE" larger
	printf 'label: gpt\ntable-length: 16384\n,2M\n' | sfdisk -q "$IMAGE"
	at_exit hpactl remove "$NAME"
	quietly create "$NAME" "$IMAGE" --partitions --hide 4M
	expect "$(blockdev --getsz "${DEV}p1")" 4096
	hpactl remove "$NAME"

	# sfdisk would take minutes for 2^17 entries, so change its header. gzip gives the CRC.
	label larger gpt ,2M
	truncate -s 32M larger
	printf '\0\0\2\0' | dd of=larger bs=1 seek=592 conv=notrunc
	printf '\0\0\0\0' | dd of=larger bs=1 seek=528 conv=notrunc
	dd if=larger bs=1 skip=512 count=92 | gzip | tail -c 8 |
		dd of=larger bs=1 seek=528 count=4 conv=notrunc
	exits 0 "too many entries" create "$NAME" larger --partitions
	exits 5 "too many entries" hide "$NAME" 4M
}

run_tests
