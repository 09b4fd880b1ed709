#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# LVM and md on a drive, and devices that are stacked on the disk behind it.
#
# Kernels: first
# Needs: hpactl jq

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

behind() {
	echo "/dev/$(dmsetup deps -o blkdevname "$NAME" | grep -o 'loop[0-9]*' | sort | head -n 1)"
}

stacked_behind_is() {
	expect "$(hpactl status "$NAME" --json | jq -c .stacked_behind)" "$1"
}

# configure_lvm LINE: all that the section "devices" has
configure_lvm() {
	need_guest "would let LVM scan every disk"
	need_programs lvm
	export LVM_SYSTEM_DIR=$PWD/lvm LVM_SUPPRESS_FD_WARNINGS=1
	mkdir -p lvm
	printf 'devices {\n%s\n}\n' "$1" > lvm/lvm.conf
}

# The filter that the output of hpactl offers
offered_filter() {
	hpactl "$@" 2>&1 > /dev/null | grep global_filter
}

disks_of_the_group() {
	pvs --noheadings -o pv_name -S "vg_name=$GROUP"
}

volume_is_on() {
	expect "$(disks_of_the_group 2>&1 | xargs)" "$1"
}

GROUP=hpa_test_$$

test_the_filter_of_the_manual_keeps_LVM_on_the_drive() {
	local filter

	filter=$(grep global_filter "$HERE/images.rst")
	configure_lvm "$filter"
	truncate -s 32M "$IMAGE"
	at_exit hpactl remove "$NAME"
	quietly create "$NAME" "$IMAGE" --hide 8M
	vgcreate "$GROUP" "$DEV"
	at_exit vgchange -an "$GROUP"
	lvcreate -Zn -L 4M -n volume "$GROUP"
	sectors write "/dev/mapper/$GROUP-volume" 0 8
	stacked_behind_is "[]"
	exits 4 "in use" offset "$NAME" on
	vgchange -an "$GROUP"
	expect "$(sectors -b show "$IMAGE" 2048 8)" 2048+8=host:0

	hpactl remove "$NAME"
	expect "$(offered_filter create "$NAME" "$IMAGE" | xargs)" "$(xargs <<< "$filter")"
	volume_is_on "$DEV"
	hpactl offset "$NAME" on
	prints_nothing disks_of_the_group

	# Without the filter, LVM reaches the user area that the drive no longer shows.
	configure_lvm ""
	vgchange -ay "$GROUP"
	stacked_behind_is "[\"$GROUP-volume\"]"
}

# Slow
test_the_offered_filter_works_for_a_disk_and_for_the_SATA_disk() {
	configure_lvm ""
	scsi_debug_disk dev_size_mb=32
	vgcreate "$GROUP" "$DISK"
	at_exit hpactl remove "$NAME"
	configure_lvm "$(offered_filter create "$NAME" "$DISK" --metadata state)"
	volume_is_on "$DEV"
	configure_lvm "$(offered_filter attach "$NAME")"
	find_sd
	volume_is_on "$SD"
}

# Slow
test_md_in_a_partition_is_noticed() {
	need_guest "makes an array, which udev could assemble again"
	need_programs mdadm
	need_module raid1
	truncate -s 16M "$IMAGE"
	label "$IMAGE" dos 2048,8M
	LOOP=$(losetup -f --show --offset 1M --sizelimit 8M "$IMAGE")
	at_exit losetup -d "$LOOP"
	mdadm --create /dev/md99 --run --level 1 --raid-devices 2 "$LOOP" missing
	mdadm --stop /dev/md99
	losetup -d "$LOOP"
	at_exit hpactl remove "$NAME"
	exits 0 "DEVICE $DEV*" create "$NAME" "$IMAGE"
}

test_a_device_on_the_disk_behind_the_drive_counts_as_a_user() {
	local command

	hpactl_drive --hide 4M
	make_dm "$NAME-round" "0 8 linear $(behind) 32760"
	exits 0 "also used by $NAME-round" status "$NAME"
	exits 0 "also used by $NAME-round" status
	for command in "offset $NAME on" "hide $NAME 5M" "export $NAME copy" "remove $NAME"; do
		# shellcheck disable=SC2086
		exits 4 "in use by $NAME-round" $command
	done
	size_is 24576
	hpactl offset "$NAME" on --force
	dmsetup remove --retry "$NAME-round"
	quietly remove "$NAME"
}

test_neighbours_on_one_disk_do_not_count() {
	drive max_sectors "$R"
	make_dm "$NAME-before" "0 $START linear $DISK 0"
	make_dm "$NAME-after" "0 32 hpa-offset $DISK $((START + N))"
	stacked_behind_is "[]"
	quietly offset "$NAME" on
	make_dm "$NAME-last" "0 1 linear $DISK $((START + N - 1))"
	make_dm "$NAME-first" $'0 8 error\n'"8 2 linear $DISK $((START - 1))"
	stacked_behind_is "[\"$NAME-last\",\"$NAME-first\"]"
}

run_tests
