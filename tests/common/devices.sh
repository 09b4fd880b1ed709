# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# The devices around the drive, and udev.

# make_loop SECTORS [LOSETUP_OPTION...]: set LOOP to a new, sparse loop device.
make_loop() {
	local file=image-$((++IMAGES))

	truncate -s $(($1 * 512)) "$file"
	LOOP=$(losetup -f --show "${@:2}" "$file")
	at_exit losetup -d "$LOOP"
}

# make_dm NAME TABLE [DMSETUP_OPTION...]
make_dm() {
	dmsetup create "$1" --table "$2" "${@:3}" || return
	at_exit dmsetup remove --retry "$1"
}

# make_counted NAME SECTORS TARGET: make NAME, and NAME-counted on top of it. A suspended
# device does not count the I/O that waits for it as in flight, but the one above does.
make_counted() {
	make_dm "$1" "0 $2 $3"
	make_dm "$1-counted" "0 $2 linear /dev/mapper/$1 0"
}

# scsi_debug_disk PARAMETER...: set DISK to a new SCSI disk of 8 MiB.
scsi_debug_disk() {
	need_module sd_mod
	own_module scsi_debug delay=0 "$@"
	wait_until find_scsi_debug_disk
}

find_scsi_debug_disk() {
	DISK=$(echo /sys/bus/pseudo/drivers/scsi_debug/adapter*/host*/target*/*/block/*)
	DISK=/dev/${DISK##*/}
	[[ -b $DISK ]]
}

# Start udev for this case, on a machine that has none running.
with_udev() {
	[[ ! -e /run/udev/control ]] || return 0
	need_guest "would start udev for all devices"
	need_programs udevadm
	SYSTEMD_LOG_LEVEL=err /lib/systemd/systemd-udevd --children-max 2 --resolve-names never &
	UDEV=$!
	at_exit stop_udev
	wait_until test -e /run/udev/control
	unset DM_DISABLE_UDEV
}

stop_udev() {
	[[ ${UDEV-} ]] || return 0
	kill "$UDEV"
	wait "$UDEV" || true
	rm -r /run/udev
	export UDEV='' DM_DISABLE_UDEV=1
}

# label DISK dos|gpt PARTITION...: each as sfdisk takes it
label() {
	need_programs sfdisk
	printf '%s\n' "${@:3}" | sfdisk -q --no-reread --no-tell-kernel --label "$2" "$1"
}

# mount_on DEVICE [TYPE [MOUNT_OPTION...]]: at ./mnt
mount_on() {
	mkdir -p mnt
	mount -t "${2-ext4}" "${@:3}" "$1" mnt
	at_exit umount "$PWD/mnt"
}

# leave_room KIB: on the tmpfs at ./mnt
leave_room() {
	local used

	used=$(df -k --output=used mnt | tail -n 1)
	mount -o "remount,size=$((used + $1))k" mnt
}

# hold NAME: keep its I/O waiting until it is resumed.
hold() {
	dmsetup suspend "$1"
	at_exit dmsetup resume "$1"
}

flushes() {
	local fields

	read -ra fields < "/sys/block/${DISK##*/}/stat"
	echo "${fields[15]}"
}

# hpactl loads it and leaves it, and other cases need it with parameters of their own.
unload_nbd() {
	[[ ! -d /sys/module/nbd ]] || wait_until rmmod nbd
}
