#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Real drivers below the target, and real users above it.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

N=8192 R=5120

# scratch_disk KIND MODULE...: set DISK to the emulated disk that tests/run adds.
scratch_disk() {
	need_guest "needs the disks that tests/run adds"
	need_module -a "${@:2}"
	wait_until find_disk "$1"
}

find_disk() {
	local file

	file=$(grep -las "hpa-scratch-$1" /sys/block/*/{serial,device/{serial,vpd_pg80}}) || true
	file=${file#/sys/block/}
	DISK=/dev/${file%%/*}
	[[ -b $DISK ]]
}

# fio_verify FIO_OPTION...
fio_verify() {
	fio --name=verify --filename="$DEV" --direct=1 --ioengine=libaio --iodepth=8 --rw=randwrite \
		--bs=32k --verify=crc32c --verify_state_save=0 --output=/dev/null --eta=never \
		--thread "$@"
}

# by_SG_IO BLOCK_BYTES: write the hidden area, in one command, and read it back.
by_SG_IO() {
	local options=(blk_sgio=1 "bs=$1" "bpt=$(((N - R) * 512 / $1))")

	truncate -s $(((N - R) * 512)) stamps
	sectors -b write stamps
	sg_dd if=stamps of="$DEV" "${options[@]}"
	expect "$(sectors show "$DISK" $((START + R)) $((N - R)))" "$((START + R))+$((N - R))=host:0"
	sg_dd if="$DEV" of=copy "${options[@]}"
	cmp stamps copy
}

# fio checks that data comes back, and probe that it lands in the right place.
works_on_disk() {
	local bytes

	need_programs fio sg_dd
	bytes=$(blockdev --getss "$DISK")
	dd if=/dev/zero of="$DISK" bs=8k count=1 oflag=direct
	drive metadata "$DISK" 0
	set_max_ext $((R * 512 / bytes)) nonvolatile
	fio_verify
	msg enable_offset
	fio_verify
	by_SG_IO "$bytes"
	set_max_ext $((N * 512 / bytes))
	fio_verify
	dmsetup remove --retry "$NAME"
	drive metadata "$DISK" 0
	all_three_maps -p
}

# make_large_loop: with room for another driver's own data
make_large_loop() {
	make_loop $((2 * N)) "$@"
	DISK=$LOOP
}

# Slow
test_on_a_loop_device() {
	make_large_loop
	works_on_disk
}

test_on_a_partition() {
	make_large_loop --partscan
	add_partition "$LOOP" 1 2048 $((N + 2 * START))
	DISK=${LOOP}p1
	works_on_disk
	expect "$(sectors show "$LOOP" 0 2048)" 0+2048=zero
}

# Slow
test_on_virtio() {
	scratch_disk virtio virtio_blk
	works_on_disk
}

test_on_SATA() {
	scratch_disk sata ahci sd_mod
	works_on_disk
}

# Slow
test_on_NVMe() {
	scratch_disk nvme nvme
	works_on_disk
}

test_on_scsi_debug_with_4096_byte_blocks() {
	scsi_debug_disk sector_size=4096
	works_on_disk
}

# Slow
test_on_RAID_1() {
	local first

	need_guest "makes an array, which udev could assemble again"
	need_programs mdadm
	need_module raid1
	make_large_loop
	first=$LOOP
	make_large_loop
	DISK=/dev/md$((200 + $$ % 300))
	MDADM_NO_UDEV=1 mdadm --create "$DISK" --run --assume-clean --level 1 --raid-devices 2 \
		--metadata 1.0 "$first" "$LOOP"
	at_exit mdadm --stop "$DISK"
	works_on_disk
	expect "$(sectors show "$first" "$START" "$N")" "$(sectors show "$LOOP" "$START" "$N")"
}

# Slow
test_on_NBD() {
	need_programs qemu-nbd
	own_module nbd nbds_max=1
	truncate -s $((N * 1024)) image
	DISK=/dev/nbd0
	qemu-nbd --connect $DISK --format raw image
	at_exit qemu-nbd --disconnect $DISK
	wait_until grep -qvx 0 /sys/block/nbd0/size
	works_on_disk
}

# crypt_table SECTORS DEVICE
crypt_table() {
	need_module dm-crypt
	echo "0 $1 crypt aes-xts-plain64 $(printf %032d 1 2) 0 $2 0"
}

# Slow
test_on_dm_crypt() {
	make_large_loop
	make_dm "$NAME-crypt" "$(crypt_table $((2 * N)) "$LOOP")"
	DISK=$DEV-crypt
	works_on_disk
}

# two_systems OPEN CLOSE: keep a file system in each area, on the device TOP that
# OPEN stacks on the drive, and switch between them.
two_systems() {
	local round area

	big_drive 32768 max_sectors 20480
	for round in 1 2; do
		for area in enable_offset disable_offset; do
			msg $area
			"$1" "$round"
			((round > 1)) || mkfs.ext4 -q "$TOP"
			e2fsck -fn "$TOP"
			mount_on "$TOP"
			echo $area >> mnt/area
			expect "$(sort -u mnt/area) $(wc -l < mnt/area)" "$area $round"
			umount mnt
			"$2"
		done
	done
}

use_directly() {
	TOP=$DEV
}

test_under_ext4() {
	two_systems use_directly :
	e2fsck -fn "image-1?offset=$(((START + 20480) * 512))"
}

open_partition() {
	(($1 > 1)) || sfdisk -q --no-reread --no-tell-kernel "$DEV" <<< ,
	kpartx -as -p -part "$DEV"
	TOP=$DEV-part1
}

close_top() {
	dmsetup remove --retry "$TOP"
}

test_under_kpartx() {
	need_programs kpartx sfdisk
	two_systems open_partition close_top
}

open_crypt() {
	make_dm "$NAME-crypt" "$(crypt_table "$(blockdev --getsz "$DEV")" "$DEV")"
	TOP=$DEV-crypt
}

test_under_dm_crypt() {
	two_systems open_crypt close_top
}

run_tests
