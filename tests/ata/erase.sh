#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A lock or an erase, against the page cache and the holders of a device (rules 38 and 46).
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

D=896

# A drive with all three areas, and a password
hiding_drive() {
	drive "${BOTH[@]}" dco_sectors $D max_sectors "$R"
	msg security_password 01
}

is_closed() {
	fails_with "$EIO" sectors show "${1-$DEV}" 0
	fails_with "$EIO" sectors write "${1-$DEV}" 0
	fails_with error sectors -b show "${1-$DEV}" 0 8
}

test_rule_38_a_password_locks_the_drive_at_power_on_and_empties_its_cache() {
	persistent_drive features security
	msg security_password 01
	msg reset hard
	keep_open
	sectors -b show "$DEV" 0 "$R"
	sectors -b write "$DEV" 8 8
	msg reset power
	status_has password=locked "max_sectors=$N"
	is_closed

	# The cache takes a whole page, but it must neither land later nor be read back.
	sectors -b write "$DEV" 16 8
	msg security_unlock 01
	expect "$(sectors -b show "$DEV" 8 16)" "8+8=host:8 16+8=disk:$((START + 16))"
	let_go
	disk_changed "$((START + 8))+8=host:8"
}

test_rule_38_a_mounted_drive_does_not_lock() {
	drive features security
	mkfs.ext2 -q "$DEV"
	mount_on "$DEV"
	msg security_password 01
	in_use reset power
	status_has password=unlocked
	touch mnt/file
	sync mnt/file
}

test_rules_40_and_45_a_normal_erase_spares_only_the_overlay() {
	hiding_drive
	aborts unpaired msg security_erase 01
	aborts wrong-password erase 02
	disk_is_untouched

	msg enable_offset
	keep_open
	sectors -b show "$DEV"
	sectors -b write "$DEV" 8 8
	erase
	expect "$(sectors -b show "$DEV")" "0+$((D - R))=zero"
	let_go
	status_has password=none offset=on "nv_max_sectors=$R" "native_sectors=$D"
	disk_changed "$START+$D=zero"
}

test_rule_46_no_erase_under_a_holder_or_of_what_is_read_only() {
	hiding_drive
	make_dm "$NAME-top" "0 8 linear $DEV 0"
	in_use sanitize_block_erase
	fails_with "$EBUSY" erase
	dmsetup remove --retry "$NAME-top"

	blockdev --setro "$DISK"
	aborts read-only erase
	blockdev --setrw "$DISK"
	dmsetup remove --retry "$NAME"
	make_dm "$NAME" "$(table "${BOTH[@]}")" --readonly
	aborts read-only msg sanitize_block_erase
	status_has sanitize=idle
	disk_is_untouched
}

test_rule_46_the_holder_itself_may_erase() {
	drive features security
	msg security_password 01
	fails_with refused exclusive_erase "$DEV" other
	status_has reason=in-use
	disk_is_untouched
	exclusive_erase "$DEV" own
	disk_changed "$START+$N=zero"
}

test_rule_46_the_holder_of_the_SATA_disk_may_erase_and_reads_no_old_page() {
	drive features security
	msg security_password 01
	attach
	exclusive_erase "$SD" own
	disk_changed "$START+$N=zero"
}

test_rule_46_the_SATA_disk_s_partitions_and_holders() {
	need_programs sg_raw
	drive "${BOTH[@]}"
	label "$DEV" dos 64,512
	attach
	make_dm "$NAME-top" "0 8 linear ${SD}1 0"
	in_use sanitize_block_erase
	dmsetup remove --retry "$NAME-top"

	DEV=${SD}1 keep_open
	sectors -b show "${SD}1" 0 256
	sectors -b write "${SD}1" 8 8
	msg sanitize_block_erase
	wait_until has_status erasing=none
	expect "$(sectors -b show "${SD}1" 0 256)" 0+256=zero
	let_go
	disk_changed "$START+$N=zero"

	msg security_password 01
	msg reset power
	find_sd
	if libata_hides_locked_disk; then
		fails_with "No space left" sectors write "$SD" 0
	else
		# Which error that becomes depends on the kernel.
		EIO=error is_closed "$SD"
	fi
	fails_with "Aborted Command" sg_raw -r 512 "$SD" 85 09 0e 0 0 0 1 0 0 0 0 0 0 40 24 0
	status_has reason=security-locked
	disk_changed "$START+$N=zero"
}

run_tests
