#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The Security and Sanitize feature sets, and their erases: rules 37 to 48.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

D=896

# A drive with all three areas, and a password
hiding_drive() {
	drive "${BOTH[@]}" dco_sectors $D max_sectors "$R" "$@"
	msg security_password 01
}

sanitize() {
	msg "${@:-sanitize_block_erase}"
	wait_until has_status erasing=none
}

is_closed() {
	fails_with "$EIO" sectors show "${1-$DEV}" 0
	fails_with "$EIO" sectors write "${1-$DEV}" 0
	fails_with error sectors -b show "${1-$DEV}" 0 8
}

# second_piece error|linear
second_piece() {
	local args=

	[[ $1 == error ]] || args="$DISK $((START + 8192))"
	dmsetup reload "$NAME-piece" --table "0 8192 $1 $args"
	dmsetup resume "$NAME-piece"
}

# Remove the drive while its second piece waits, so that the third is never written.
remove_midway() {
	dmsetup remove --retry "$NAME" &
	# Once dm has forgotten the name, the removal waits for nothing but the drive.
	wait_until eval "! dmsetup info ${NAME@Q} &> /dev/null"
	wait_until waits_in_ioctl $! $DM_REMOVE
	dmsetup resume "$NAME-piece"
	wait $!
	disk_changed "$START+16384=zero"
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
	expect_in "$(msg ata 0x42 0 1 0 0x40)" "status=0x51 error=0x04"
	aborts security-locked set_max 100
	aborts security-locked msg security_disable 01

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

test_rule_37_the_password_is_stored_as_a_salted_hash() {
	local secret=73656372657470617373776f7264 first

	persistent_drive features security
	msg security_password $secret
	versions_are "2 2"
	dd if="$META" of=record bs=8k iflag=direct
	[[ $(tr -d '\0' < record) != *secretpassword* ]]
	first=$(od -An -j58 -N48 record)
	msg security_password $secret
	[[ $(dd if="$META" bs=8k iflag=direct | od -An -j58 -N48) != "$first" ]]

	dmsetup remove --retry "$NAME"
	fails_with "$EINVAL" persistent_drive
	expect_in "$(new_log)" "needs the feature security"
	persistent_drive features security
	is_closed
	msg security_unlock $secret
	msg security_disable $secret
	versions_are "2 2"
	create_again
	map_is "$N" 0
}

test_rule_39_five_attempts_the_master_and_the_freeze() {
	drive features security
	aborts no-password msg security_unlock 00 master
	msg security_password 02 master
	msg security_password 01
	msg reset power
	for _ in 1 2 3 4; do
		aborts wrong-password msg security_unlock 02
	done
	aborts wrong-password erase 01 master
	msg reset hard
	aborts no-tries msg security_unlock 01
	aborts no-tries erase

	msg reset power
	msg security_unlock 02 master
	msg security_password 01 user maximum
	msg security_freeze
	msg reset hard
	aborts security-frozen msg security_erase_prepare
	aborts security-frozen msg security_password 03
	msg reset power
	aborts maximum-level msg security_unlock 02 master
	fails_with "$EINVAL" msg security_unlock 01 maximum
	disk_changed ""
	erase 02 master
	status_has password=none
	disk_changed "$START+$N=zero"
}

test_rules_40_and_45_a_normal_erase_spares_only_the_overlay() {
	hiding_drive
	aborts unpaired msg security_erase 01
	msg security_erase_prepare
	msg identify
	aborts unpaired msg security_erase 01
	aborts wrong-password erase 02
	disk_changed ""

	msg enable_offset
	keep_open
	sectors -b show "$DEV"
	sectors -b write "$DEV" 8 8
	erase
	expect "$(sectors -b show "$DEV")" "0+$((D - R))=zero"
	let_go
	status_has password=none offset=on "nv_max_sectors=$R" "native_sectors=$D"
	disk_changed "$START+$D=zero"
	aborts no-password erase
}

test_rule_45_the_others_cover_the_table_and_spare_the_metadata_beside_it() {
	make_disk --sector-size 4096
	META=$DISK
	dd if=/dev/zero of="$DISK" bs=4k seek=$(((START + N) / 8)) count=2 oflag=direct
	hiding_drive metadata "$DISK" $((START + N))
	erase 01 user enhanced
	expect "$(sectors changed "$DISK" 0 $((START + N)))" "$START+$N=zero"

	sectors fill "$DISK" "$START" "$N"
	sanitize
	expect "$(sectors changed "$DISK" 0 $((START + N)))" "$START+$N=zero"
	expect "$(sectors changed "$DISK" $((START + N + 16)) $((START - 16)))" ""
	dmsetup remove --retry "$NAME"
	drive features dco,sanitize metadata "$DISK" $((START + N))
	status_has sanitize=succeeded "max_sectors=$R"
}

# medium_holds WORD
medium_holds() {
	expect "$(dd if="$DISK" skip="$START" count="$N" iflag=direct | od -An -tx4 | xargs)" \
		"$1 $1 $1 $1 *"
	disk_changed "$START+$N=other"
}

test_rule_42_overwrite_keys_and_the_freeze() {
	N=1021
	drive features sanitize
	expect_in "$(msg sanitize_status)" "status=0x50 error=0x00 count=0 lba=65535"
	expect_in "$(msg ata 0xb4 0x12 0 0x426b4573 0)" "status=0x51"
	status_has reason=bad-key
	expect_in "$(msg ata 0xb4 0x11 0 0x43727970 0)" "status=0x51 error=0x04 count=0 lba=2"
	msg sanitize_freeze
	expect_in "$(msg ata 0xb4 0x12 0 0x426b4572 0)" "status=0x51 error=0x04 count=8192 lba=3"
	disk_changed ""

	msg reset power
	sanitize sanitize_overwrite 0xdeadbeef
	medium_holds deadbeef
	expect_in "$(msg sanitize_status)" "count=32768 lba=65535"
	# Two passes, inverted between them
	sanitize ata 0xb4 0x14 0x82 0x4f57deadbeef 0
	medium_holds 21524110
}

test_rule_43_a_sanitize_shows_progress_and_goes_on_whatever_happens() {
	piecewise_drive
	hold "$NAME-piece"
	msg sanitize_block_erase
	wait_until has_status erasing=33
	expect_in "$(msg sanitize_status)" "count=16384 lba=21845"
	is_closed
	aborts erasing msg sanitize_block_erase
	aborts erasing set_max 100
	msg reset power
	status_has sanitize=running erasing=33
	remove_midway

	versions_are "2 2"
	fails_with "$EINVAL" persistent_drive
	make_dm "$NAME" "$(table metadata "$META" 0 "${BOTH[@]}")" --readonly
	status_has sanitize=running erasing=0
	dmsetup remove --retry "$NAME"
	disk_changed "$START+16384=zero"

	piecewise_again
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=zero"
	versions_are "2 2"
	sectors write "$DEV" 0
}

test_rule_47_a_suspend_pauses_an_erase_whose_sender_has_left() {
	piecewise_drive
	msg security_password 01
	start_erase "$EBUSY"
	dmsetup suspend "$NAME" &
	wait_until is_suspending
	dmsetup resume "$NAME-piece"
	wait $!
	wait "$SENDER"
	disk_changed "$START+16384=zero"

	DISK=$DEV-all reload metadata "$META" 0 "${BOTH[@]}"
	wait_until has_status erasing=none password=none
	disk_changed "$START+$N=zero"
}

test_rule_41_an_erase_that_is_cut_short_leaves_the_drive_locked() {
	piecewise_drive
	msg security_password 01
	start_erase "$EBUSY"
	remove_midway
	wait "$SENDER"
	piecewise_again
	status_has password=locked erasing=none

	sectors fill "$DISK"
	start_erase "$EIO"
	dmsetup message "$NAME" 0 reset power &
	wait_until waits_in_ioctl $! $DM_MESSAGE
	dmsetup resume "$NAME-piece"
	wait $!
	wait "$SENDER"
	status_has password=locked erasing=none
	disk_changed "$START+16384=zero"

	second_piece error
	aborts io-error erase
	status_has password=locked
}

test_rule_44_a_failed_sanitize_keeps_the_drive_closed() {
	piecewise_drive
	sanitize
	second_piece error
	sanitize sanitize_block_erase clearable
	expect_in "$(msg sanitize_status)" "status=0x51 error=0x04 count=0 lba=1"
	is_closed
	msg sanitize_status clear
	status_has sanitize=idle
	sectors write "$DEV" 0

	sanitize
	dmsetup remove --retry "$NAME"
	piecewise_again
	expect_in "$(msg sanitize_status clear)" "status=0x51"
	aborts sanitize-failed msg sanitize_block_erase clearable
	second_piece linear
	sanitize
	status_has sanitize=succeeded
}

test_rule_43_metadata_that_fails_never_leaves_an_erase_for_later() {
	make_metadata
	make_dm "$NAME-meta" "0 16 linear $META 0"
	held_drive metadata "$DEV-meta" 0 "${BOTH[@]}"
	metadata_becomes error
	aborts metadata-failed msg sanitize_block_erase
	aborts metadata-failed msg security_password 01
	status_has sanitize=idle password=none
	disk_changed ""

	# The drive must not open while its record says that the sanitize is to go on.
	metadata_becomes linear "$META" 0
	hold "$NAME-held"
	msg sanitize_block_erase clearable
	metadata_becomes error
	dmsetup resume "$NAME-held"
	wait_until has_status sanitize=failed
	expect_in "$(msg sanitize_status clear)" "status=0x51"
	status_has reason=metadata-failed
	is_closed
	metadata_becomes linear "$META" 0
	msg sanitize_status clear
	versions_are "2 2"
}

test_rule_43_a_crash_at_the_end_leaves_no_record_that_would_erase_again() {
	make_metadata
	held_drive metadata "$META" 0 features sanitize
	hold "$NAME-held"
	msg sanitize_block_erase
	dd if="$META" of=running bs=4k count=1 iflag=direct
	dmsetup resume "$NAME-held"
	wait_until has_status sanitize=succeeded
	dmsetup remove --retry "$NAME"

	dd if=running of="$META" oflag=direct bs=4k
	persistent_drive features sanitize
	status_has sanitize=succeeded
	versions_are "2 2"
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
	disk_changed ""
}

# holder_may_erase DEVICE
holder_may_erase() {
	fails_with refused exclusive_erase "$1" other
	status_has reason=in-use
	disk_changed ""
	exclusive_erase "$1" own
	disk_changed "$START+$N=zero"
}

test_rule_46_the_holder_itself_may_erase() {
	drive features security
	msg security_password 01
	holder_may_erase "$DEV"
}

test_rule_46_the_holder_of_the_SATA_disk_may_erase_and_reads_no_old_page() {
	drive features security
	msg security_password 01
	attach
	holder_may_erase "$SD"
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
	sanitize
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
	fails_with "" sg_raw -r 512 "$SD" 85 09 0e 0 0 0 1 0 0 0 0 0 0 40 24 0
	status_has reason=security-locked
	disk_changed "$START+$N=zero"
}

test_rule_47_a_detach_does_not_wait_for_an_erase_that_came_through_the_port() {
	need_programs hdparm
	piecewise_drive
	attach
	hdparm --security-set-pass p "$SD"
	hold "$NAME-piece"
	hdparm --security-erase p "$SD" &
	wait_until has_status erasing=33
	msg detach_sata
	wait $! || true
	dmsetup resume "$NAME-piece"
	wait_until has_status erasing=none password=none
	disk_changed "$START+$N=zero"
}

test_rule_48_erases_that_report_more_than_they_do() {
	hiding_drive quirks erase-does-nothing
	erase
	sanitize
	status_has password=none sanitize=succeeded
	disk_changed ""

	reload "${BOTH[@]}" dco_sectors $D quirks erase-skips-hidden
	sanitize
	disk_changed "$START+$R=zero"
}

test_a_sparse_4_TB_image_stays_sparse() {
	big_drive 7814037168 features sanitize
	sectors fill "$DISK" $((START + N - 8)) 16
	sanitize
	expect "$(sectors show "$DISK" $((START + N - 8)) 16)" \
		"$((START + N - 8))+8=zero $((START + N))+8=disk:$((START + N))"
	(($(stat -c %b image-1) <= 16))
}

test_version_2_image_opens() {
	make_metadata
	dd if="$HERE/metadata-v2.img" of="$META" conv=fsync
	persistent_drive features dco,security,sanitize
	status_has native_sectors=896 nv_max_sectors=768 set_by=lba48 password=locked sanitize=succeeded
	aborts maximum-level msg security_unlock 6d6173746572 master
	msg security_unlock 75736572
	erase 6d6173746572 master
	[[ $(new_log) != *damaged* ]]
}

run_tests
