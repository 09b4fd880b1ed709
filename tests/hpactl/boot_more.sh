#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl boot: the SATA disk, what the menu offers, and the ways in which QEMU can end.
#
# Kernels: test-all
# Needs: hpactl
# Order: last

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_with_no_key_the_normal_system_starts_and_QEMU_gives_the_status() {
	menu_drive
	fallocate -p -o 1M -l 3M "$IMAGE"
	# The guest writes the letter f to that device, and QEMU exits with twice its code, plus one.
	REAL_TIME=1 start_machine -- -device isa-debug-exit,iobase=0xf4 -name "a b; \$(c)"
	shows_menu
	[[ $SCREEN != *@(hidden|factory)* ]]
	machine_ends $((2 * 0x66 + 1))
	expect "$(< ran)" N
}

test_a_reboot_ends_a_machine_with_no_reboot() {
	menu_drive
	start_machine --whole-disk -- -no-reboot -machine q35
	shows_menu
	press r
	machine_ends 0
	expect "$(< ran)" R
}

test_the_drive_is_left_in_normal_mode_if_QEMU_is_killed() {
	menu_drive
	# A hidden system that only loops
	printf '\353\376' | dd of="$IMAGE" bs=1M seek=1 conv=notrunc status=none
	start_machine --whole-disk --
	shows_menu
	exits 4 "has booted it" boot "$NAME" -- true
	press r
	wait_until has_status offset=on max_sectors=8192
	kill -KILL "$(< pid)"
	machine_ends 137
}

test_a_wiped_disk_or_a_failed_restore_leads_back_to_the_menu() {
	menu_drive
	fallocate -p -l 1M "$IMAGE"
	echo damage | dd of="$IMAGE" bs=1 seek=$(((2 << 20) + 20)) conv=notrunc status=none
	start_machine --
	shows_menu
	press n
	shows "no system that starts"
	shows_menu
	press f
	shows "Seconds left:"
	press y
	shows "is damaged"
	shows "The restore has failed"
	kill -TERM "$BOOT"
	machine_ends 0
	cmp -n 1M "$IMAGE" /dev/zero
}

test_a_half_restored_system_starts_only_after_a_whole_restore() {
	need_programs strace
	menu_drive
	echo later > "$DEV"
	signalled KILL pwrite64:1 restore "$NAME" --force
	start_machine --
	shows "comes again:"
	expect_in "$SCREEN" "partly written"
	press n
	shows "comes again:"
	prints_nothing cat ran

	press f
	shows "Seconds left:"
	press y
	shows_menu
	expect "$(< ran)" N
	kill -TERM "$BOOT"
	machine_ends 0
}

test_a_read_only_drive_offers_no_restore() {
	menu_drive
	hpactl remove "$NAME"
	hpactl_drive --read-only
	start_machine -- -no-reboot
	shows_menu
	[[ $SCREEN == *hidden* && $SCREEN != *factory* ]]
	press n
	machine_ends 0
	expect "$(< ran)" N
	cmp -n 1M factory "$IMAGE"
}

test_SATA_drive_is_frozen_for_the_normal_system() {
	need_module vhost_scsi
	menu_drive --features dco,security,sanitize
	printf '\353\376' | dd of="$IMAGE" conv=notrunc status=none
	start_machine --sata --
	shows_menu
	press n
	wait_until has_status security=frozen freezes=dco,security,sanitize
	wait_until compgen -G "/sys/kernel/config/target/vhost/*/*/lun/lun_0/disk"
	kill -KILL "$(< pid)"
	machine_ends 137
	status_has security=inactive freezes=none sata=none
	prints_nothing exports
}

test_SATA_story() {
	need_module vhost_scsi
	menu_drive
	restore_story --sata
	prints_nothing exports
}

run_tests
