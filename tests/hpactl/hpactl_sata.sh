#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl and the SATA port.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# attached_image [OPTION...]: 12 MiB of 16 show.
attached_image() {
	need_module sata_hpa_offset
	hpactl_drive --hide 4M "$@"
	SD=$(hpactl attach "$NAME")
}

# image_has SECTOR TEXT
image_has() {
	expect "$(dd if="$IMAGE" skip="$1" count=1 status=none | tr -d '\0')" "$2"
}

test_attach_status_and_detach() {
	local disk

	with_udev
	attached_image
	disk=$SD
	find_sd
	expect "$disk" "$SD"
	expect "$(hpactl attach "$NAME" 2>&1)" "$SD"
	expect "$(realpath /dev/disk/by-id/ata-DM-HPA-OFFSET_*)" "$SD"
	expect_in "$(hpactl status "$NAME")" "SATA port: host$HOST for $DEV, with $SD"
	expect_in "$(hpactl status)" "$IMAGE, as $SD"
	expect "$(hpactl status "$NAME" --json | jq -c '[.sata, .sata_disk]')" "[$HOST,\"$SD\"]"

	quietly detach "$NAME"
	quietly detach "$NAME"
	[[ ! -e $SD ]]
	expect "$(hpactl status "$NAME" --json | jq -c '[.sata, .sata_disk]')" '["none",null]'
	exits 6 "not an hpa-offset device" attach "$NAME-not"
}

test_create_and_hpatab_attach_and_remove_detaches() {
	need_module sata_hpa_offset
	truncate -s 16M "$IMAGE"
	at_exit hpactl remove "$NAME"
	expect_in "$(hpactl create "$NAME" "$IMAGE" --hide 4M --sata)" "/dev/sd" "12 MiB of 16 MiB"
	sd_size_is 24576
	hpactl remove "$NAME"
	[[ ! -e $SD && ! -e $DEV ]]

	echo "$NAME $PWD/${IMAGE// /\\040} sata,ro" > hpatab
	hpactl start hpatab
	sd_size_is 24576
	expect "$(blockdev --getro "$SD")" 1
	hpactl stop hpatab
	[[ ! -e $SD && ! -e $DEV ]]
}

test_the_disk_follows_every_command() {
	with_udev
	attached_image
	quietly offset "$NAME" on
	sd_size_is 8192
	echo hidden > "$SD"
	quietly offset "$NAME" on --whole-disk
	sd_size_is 32768
	quietly offset "$NAME" off
	sd_size_is 24576
	image_has 24576 hidden

	quietly unhide "$NAME" --temporary
	sd_size_is 32768
	quietly reset "$NAME" hard
	sd_size_is 24576
	quietly unhide "$NAME"
	quietly reset "$NAME" power
	sd_size_is 32768

	# Unlike a scan, this must not make libata lift the new cap.
	hpactl hide "$NAME" 8M
	scan_host
	sd_size_is 16384
	status_has max_sectors=16384
}

# Slow
test_attach_renews_a_stale_size() {
	attached_image
	set_max_ext 1000
	expect_in "$(hpactl status "$NAME")" "The kernel still has the size 12 MiB"
	hpactl attach "$NAME"
	sd_size_is 1000
}

test_nothing_unplugs_a_disk_that_is_in_use() {
	local command before

	attached_image
	label "$SD" dos 2048,8192
	blockdev --rereadpt "$SD"
	mkfs.ext4 -q "${SD}1"
	mount_on "${SD}1"
	before=$(state)
	for command in "detach $NAME" "remove $NAME" "offset $NAME on" "reset $NAME power" \
		"hide $NAME 6M --temporary"; do
		# shellcheck disable=SC2086
		exits 4 "$SD, the disk of $NAME, is in use by a mount" $command
	done
	exits 4 "$SD, the disk of $NAME, is mounted" detach "$NAME" --force
	exits 4 "$SD, the disk of $NAME, is mounted" offset "$NAME" on --force
	expect "$(state)" "$before"
	umount mnt

	(exec 3< "${SD}1" && exec sleep 600) &
	at_exit kill $!
	wait_until grep -qx sleep /proc/$!/comm
	exits 4 "in use by sleep" detach "$NAME"
	hpactl detach "$NAME" --force
}

# Slow
test_hide_sees_and_keeps_the_partitions_made_on_the_disk() {
	need_module sata_hpa_offset
	hpactl_drive --sata
	find_sd
	head -c 1M "$DEV" > /dev/null
	label "$SD" gpt 2048,20480
	exits 5 "would cut" hide "$NAME" 8M
	quietly hide "$NAME" 4M
	sd_size_is 24576
	expect_in "$(sfdisk --verify "$SD" 2>&1)" "No errors detected"
	expect "$(blockdev --getsz "${SD}1")" 20480
}

# Slow
test_attach_warns_when_the_kernel_lifts_the_cap() {
	need_module sata_hpa_offset
	truncate -s 16M "$IMAGE"
	label "$IMAGE" dos 2048,30720
	hpactl_drive --hide 4M --force
	exits 0 "the kernel has lifted the cap" attach "$NAME"
	sd_size_is 32768
	expect "$(blockdev --getsz "${SD}1")" 30720
}

test_import_and_export() {
	attached_image
	truncate -s 4M system
	label system dos 2048,2048
	quietly offset "$NAME" on
	quietly import "$NAME" system
	find_sd
	expect "$(blockdev --getsz "${SD}1")" 2048
	echo written > "${SD}1"
	quietly export "$NAME" copy
	cmp copy "$SD"
	image_has $((24576 + 2048)) written
}

# Slow
test_partition_nodes_and_links_make_way_for_the_disk_s() {
	local link=/dev/disk/by-label/hpa-$$

	with_udev
	need_module sata_hpa_offset
	truncate -s 16M "$IMAGE"
	mkfs.ext4 -q -L "hpa-$$" "$IMAGE" 8M
	attached_image
	expect "$(realpath "$link")" "$SD"
	quietly detach "$NAME"
	udevadm settle
	expect "$(realpath "$link")" "$(realpath "$DEV")"
	hpactl remove "$NAME"

	wipefs -aq "$IMAGE"
	label "$IMAGE" dos 2048,8192
	attached_image --partitions
	[[ -b ${SD}1 && ! -e ${DEV}p1 ]]
	quietly detach "$NAME"
	[[ -b ${DEV}p1 ]]
}

run_tests
