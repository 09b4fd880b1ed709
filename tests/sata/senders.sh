#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Who may erase a disk that is held (rule 46), and what the SCSI target's commands get.
# tcm_loop stands in for the virtual machine of "hpactl vm --sata".
#
# Kernels: first
# Needs: hdparm

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

TARGET=/sys/kernel/config/target

drive_with_password() {
	drive "${BOTH[@]}" "$@"
	msg security_password 01
}

test_rule_46_the_holder_of_a_busy_disk_may_erase() {
	local profile

	for profile in generic ibm-60gxp; do
		drive features security profile $profile
		attach
		busy_erases "$SD"
		disk_changed "$START+$N=zero"
		detach_if_there "$NAME"
		dmsetup remove --retry "$NAME"
	done
}

erase_is_refused() {
	fails_with refused exclusive_erase "$SD" unheld
	status_has reason=in-use password=unlocked erasing=none
}

test_rule_46_no_erase_through_a_disk_that_the_kernel_holds() {
	need_guest "would add swap"
	need_programs mkswap swapon
	big_drive 32768 "${BOTH[@]}"
	msg security_password 01
	attach
	make_dm "$NAME-top" "0 8 linear $SD 0"
	erase_is_refused
	dmsetup remove --retry "$NAME-top"

	mkswap -q "$SD"
	swapon "$SD"
	at_exit eval "! grep -q ^$SD /proc/swaps || swapoff $SD"
	erase_is_refused
	swapoff "$SD"

	mkfs.ext4 -qF "$SD"
	mount_on "$SD"
	echo kept > mnt/file
	sync mnt/file
	erase_is_refused
	expect_in "$(new_log)" "mounted or held"
	umount mnt
	mount_on "$SD"
	expect "$(< mnt/file)" kept
}

test_rule_46_no_erase_through_a_disk_that_has_cached_writes() {
	drive_with_password
	attach
	exec {HELD}< "$SD"
	at_exit let_go
	sectors -b write "$SD" 8 8
	fails_with refused exclusive_erase "$SD" unheld
	expect_in "$(new_log)" "sync it first"
	disk_is_untouched

	# By a message the writes land first, and so are erased too.
	erase
	sync "$SD"
	disk_changed "$START+$N=zero"
}

test_rule_46_a_child_that_shares_the_holder_s_open_may_erase() {
	drive_with_password
	exclusive_erase "$DEV" inherited
	disk_changed "$START+$N=zero"

	sectors fill "$DISK"
	msg security_password 01
	attach
	exclusive_erase "$SD" inherited
	disk_changed "$START+$N=zero"
}

test_rule_46_the_holder_may_erase_through_another_node() {
	local sg

	need_module sg
	drive_with_password
	attach
	sg=$(echo "/sys/block/${SD##*/}"/device/scsi_generic/*)
	exclusive_erase "$SD" own "/dev/${sg##*/}"
	disk_changed "$START+$N=zero"
}

# make_dirs DIRECTORY...: in configfs, until the case ends
make_dirs() {
	local directory

	for directory; do
		mkdir "$directory"
		at_exit rmdir "$directory"
	done
}

find_guest_disk() {
	GUEST=$(echo /sys/class/scsi_disk/"$1":*/device/block/*)
	GUEST=/dev/${GUEST##*/}
	[[ -b $GUEST ]]
}

# Attach the drive, and set GUEST to a disk whose commands go through the SCSI target.
pass_to_guest() {
	local store=$TARGET/core/pscsi_4242/$NAME portal=$TARGET/loopback/naa.3000000000004242/tpgt_1

	attach
	need_module -a target_core_pscsi tcm_loop
	[[ -d $TARGET ]] || mount -t configfs none "${TARGET%/*}"
	mkdir -p $TARGET/loopback
	make_dirs "${store%/*}" "$store" "${portal%/*}" $portal $portal/lun/lun_0
	echo "scsi_host_id=$HOST,scsi_channel_id=0,scsi_target_id=0,scsi_lun_id=0" > "$store/control"
	echo "$SD" > "$store/udev_path"
	echo 1 > "$store/enable"
	echo naa.3000000000004243 > $portal/nexus
	ln -s "$store" $portal/lun/lun_0/disk
	at_exit rm $portal/lun/lun_0/disk
	wait_until find_guest_disk "$(cut -d: -f1 $portal/address)"
	echo 300 > "/sys/block/${GUEST##*/}/device/timeout"
}

has_timed_out() {
	(($(< "/sys/block/${SD##*/}/device/iotmo_cnt")))
}

test_rule_46_a_guest_may_erase_and_sanitize_and_the_host_may_not() {
	drive_with_password exclusive_switch
	pass_to_guest
	fails_with refused exclusive_erase "$SD" unheld
	in_use sanitize_block_erase
	disk_is_untouched

	exclusive_erase "$GUEST" unheld
	disk_changed "$START+$N=zero"
	sectors fill "$DISK"
	hdparm "$YES" --sanitize-block-erase "$GUEST"
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=zero"
}

# Slow
test_a_guest_s_erase_outlasts_the_timeout_of_the_SCSI_target() {
	piecewise_drive
	msg security_password 01
	pass_to_guest
	hold "$NAME-piece"
	exclusive_erase "$GUEST" unheld &
	wait_until has_timed_out
	dmsetup resume "$NAME-piece"
	wait $!
	disk_changed "$START+$N=zero"
}

# Slow
test_rule_29_a_guest_s_write_outlasts_the_timeout_of_the_SCSI_target() {
	held_drive
	pass_to_guest
	# Its own retries would hide a failure.
	echo 0 > "$(echo "/sys/block/${GUEST##*/}"/device/scsi_disk/*)/max_retries"
	hold "$NAME-held"
	sectors write "$GUEST" 8 8 &
	wait_until has_timed_out
	dmsetup resume "$NAME-held"
	wait $!
	disk_changed "$((START + 8))+8=host:8"
}

run_tests
