#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What the kernel and real programs make of the SATA disk, with udev running.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# reported_drive VISIBLE NATIVE: with that cap stored
reported_drive() {
	need_programs hdparm
	with_udev
	make_loop 16
	big_drive "$2" metadata "$LOOP" 0 max_sectors "$1" model HPA_TEST_DISK serial "S$$"
}

attach_and_settle() {
	attach
	udevadm settle
}

# logs TEXT: the kernel has logged it during this case.
logs() {
	new_log > /dev/null
	grep -qF "$1" "$SCRATCH/log"
}

# last_sector_is_writable SECTORS: on a disk of that size
last_sector_is_writable() {
	wait_until sd_has_size "$1"
	sectors write "$SD" $(($1 - 1))
	expect "$(sectors show "$DISK" $((START + $1 - 1)) 2)" \
		"$((START + $1 - 1))+1=host:$(($1 - 1)) $((START + $1))+1=zero"
}

test_programs_find_the_disk_and_its_HPA() {
	need_programs smartctl testdisk
	reported_drive 151144863 156301488
	attach_and_settle
	logs "HPA detected: current 151144863, native 156301488"
	expect_in "$(hdparm -N "$SD")" "151144863/156301488, HPA is enabled"
	expect_in "$(smartctl -i "$SD" | tr -s ' ')" "Device Model: HPA_TEST_DISK" \
		"Serial Number: S$$" "77,386,169,856 bytes"
	expect_in "$(lsblk -Snro NAME,TYPE,VENDOR,MODEL,TRAN | sed 's/\\x20//g')" \
		"${SD##*/} disk ATA HPA_TEST_DISK sata"
	expect "$(realpath "/dev/disk/by-id/ata-HPA_TEST_DISK_S$$")" "$SD"
	testdisk /log /debug /list "$SD"
	expect_in "$(tr -s ' ' < testdisk.log)" "user_max 151144863 sectors" \
		"native_max 156301488 sectors" "Host Protected Area (HPA) present"
	last_sector_is_writable 151144863
}

# Slow
test_ignore_hpa_lifts_the_cap() {
	with_ignore_hpa
	reported_drive 151144863 156301488
	attach_and_settle
	logs "HPA unlocked: 151144863 -> 156301488, native 156301488"
	status_has max_sectors=156301488 nv_max_sectors=151144863
	last_sector_is_writable 156301488
}

test_a_partition_that_passes_the_cap_lifts_it_and_the_stored_cap_stays() {
	local stored

	reported_drive 156301488 156301488
	label "$DEV" dos 63,151144800 151144863,5156625
	udevadm settle
	set_max_ext 151144863 nonvolatile
	stored=$(sha256sum < image-1)
	attach_and_settle
	logs "enabling native capacity"
	status_has max_sectors=156301488 nv_max_sectors=151144863
	expect "$(sha256sum < image-1)" "$stored"
	last_sector_is_writable 156301488

	# sd learns the new size only after that first scan for partitions.
	udevadm settle
	blockdev --rereadpt "$SD"
	expect "$(blockdev --getsz "${SD}2")" 5156625
}

test_hdparm_lifts_the_cap_and_a_scan_shows_it() {
	reported_drive 234441648 976773168
	attach_and_settle
	expect_in "$(hdparm -N 976773168 "$SD")" "976773168/976773168, HPA is disabled"
	sd_size_is 234441648
	scan_host
	logs "late HPA unlock"
	last_sector_is_writable 976773168
}

test_hdparm_sets_a_cap_and_a_delete_and_a_scan_show_it() {
	reported_drive 976773168 976773168
	attach_and_settle
	expect_in "$(hdparm -N p234441648 $YES "$SD")" "234441648/976773168, HPA is enabled"
	status_has nv_max_sectors=234441648
	sd_size_is 976773168
	echo 1 > "/sys/block/${SD##*/}/device/delete"
	scan_host
	last_sector_is_writable 234441648
	logs "HPA detected: current 234441648, native 976773168"
}

# Slow
test_a_cap_behind_the_kernel_s_back_is_noticed_and_lifted() {
	reported_drive 976773168 976773168
	attach_and_settle
	set_max_ext 234441648 nonvolatile
	scan_host
	logs "n_sectors mismatch 976773168 != 234441648"
	logs "late HPA lock"
	status_has max_sectors=976773168 nv_max_sectors=234441648
}

# Slow
test_a_frozen_cap_is_not_lifted() {
	reported_drive 65536 65536
	label "$DEV" dos 2048,63488
	udevadm settle
	set_max_ext 32768
	msg set_max_freeze
	attach_and_settle
	logs "device aborted resize"
	last_sector_is_writable 32768
}

# Slow
test_any_other_change_of_size_gets_a_new_disk() {
	reported_drive 32768 65536
	attach_and_settle
	set_max_ext 16384
	scan_host
	wait_until logs "detaching (SCSI"
	last_sector_is_writable 16384
}

# Slow
test_write_cache_and_flushes() {
	local before

	reported_drive "$R" "$N"
	attach_and_settle
	before=$(flushes)
	dd if=/dev/zero of="$SD" count=1 conv=fsync
	(($(flushes) > before))
	udevadm settle
	expect_in "$(hdparm -W0 "$SD")" "0 (off)"
	wait_until grep -q "write through" "/sys/block/${SD##*/}/queue/write_cache"
	before=$(flushes)
	sectors write "$SD" 0
	(($(flushes) > before))
}

# verify FILE
verify() {
	fio --name=verify --filename="$1" --size=4M --rw=randwrite --bsrange=512-256k --direct=1 \
		--ioengine=libaio --iodepth=32 --verify=crc32c --verify_state_save=0 > fio.out
}

file_system_and_fio_on_partitions() {
	need_programs fio
	N=49152
	with_udev
	drive max_sectors 40960
	sectors fill "$DISK" $((START + 40960)) 8192
	attach_and_settle
	label "$SD" gpt 2048,24576 26624,12288
	udevadm settle
	blockdev --rereadpt "$SD"
	udevadm settle

	mkfs.ext4 -q -b 1024 "${SD}1"
	mount_on "${SD}1"
	verify mnt/file
	verify "${SD}2"
	sha256sum mnt/file > sum
	umount mnt
	cmp -n 6M "${SD}2" "$DISK" 0 $(((START + 26624) * 512))
	prints_nothing sectors changed "$DISK" $((START + 40960)) 8192

	udevadm settle
	msg detach_sata
	mount_on "$DISK" ext4 -o "ro,offset=$(((START + 2048) * 512))"
	sha256sum --check sum
}

test_file_system_and_fio_on_partitions() {
	make_loop 50000
	DISK=$LOOP
	file_system_and_fio_on_partitions
}

# Slow
test_file_system_and_fio_on_partitions_on_lent_pages() {
	scsi_debug_disk dev_size_mb=32
	file_system_and_fio_on_partitions
}

run_tests
