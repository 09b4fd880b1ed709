#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What an erase writes to the medium and to the metadata, also when it is cut short (rules 37
# to 47). The rules that need no I/O are in tests/rules.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

sanitize() {
	msg "${@:-sanitize_block_erase}"
	wait_until has_status erasing=none
}

is_closed() {
	fails_with "$EIO" sectors show "$DEV" 0
	fails_with "$EIO" sectors write "$DEV" 0
	fails_with error sectors -b show "$DEV" 0 8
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

test_rule_37_the_password_is_stored_as_a_salted_hash() {
	local secret=73656372657470617373776f7264 first second

	persistent_drive features security
	msg security_password $secret
	versions_are "2 2"
	dd if="$META" of=record bs=8k iflag=direct
	[[ $(tr -d '\0' < record) != *secretpassword* ]]
	first=$(od -An -j58 -N48 record)
	msg security_password $secret
	dd if="$META" of=record bs=8k iflag=direct
	second=$(od -An -j58 -N48 record)
	[[ $second != "$first" ]]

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

test_the_words_after_a_password_choose_the_master_and_the_level() {
	drive features security
	msg security_password 02 master
	msg security_password 01 user maximum
	msg security_freeze
	status_has freezes=security
	msg reset power
	aborts maximum-level msg security_unlock 02 master
	fails_with "$EINVAL" msg security_unlock 01 maximum
	disk_is_untouched
	erase 02 master
	status_has password=none
	disk_changed "$START+$N=zero"
}

test_rule_45_an_enhanced_erase_and_a_sanitize_cover_the_table_and_spare_the_metadata_beside_it() {
	make_disk --sector-size 4096
	META=$DISK
	dd if=/dev/zero of="$DISK" bs=4k seek=$(((START + N) / 8)) count=2 oflag=direct
	drive "${BOTH[@]}" dco_sectors 896 max_sectors "$R" metadata "$DISK" $((START + N))
	msg security_password 01
	erase 01 user enhanced
	expect "$(sectors changed "$DISK" 0 $((START + N)))" "$START+$N=zero"

	sectors fill "$DISK" "$START" "$N"
	sanitize
	expect "$(sectors changed "$DISK" 0 $((START + N)))" "$START+$N=zero"
	prints_nothing sectors changed "$DISK" $((START + N + 16)) $((START - 16))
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

test_rule_42_an_overwrite_leaves_its_pattern() {
	N=1021
	drive features sanitize
	aborts unsupported msg sanitize_crypto_scramble
	msg sanitize_freeze
	aborts sanitize-frozen msg sanitize_block_erase
	disk_is_untouched

	msg reset power
	sanitize sanitize_overwrite 0xdeadbeef
	medium_holds deadbeef
	expect_in "$(msg sanitize_status)" "count=32768 lba=65535"
}

test_rule_43_a_sanitize_shows_progress_and_goes_on_whatever_happens() {
	piecewise_drive
	hold "$NAME-piece"
	msg sanitize_block_erase
	wait_until has_status erasing=33
	expect_in "$(msg sanitize_status)" "count=16384 lba=21845"
	is_closed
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
	disk_is_untouched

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
