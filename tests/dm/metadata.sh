#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The non-volatile cap in metadata: rule 22.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# slot 0|1: a hash of it
slot() {
	dd if="$META" bs=4k skip="$1" count=1 iflag=direct status=none | cksum
}

# poke OFFSET TEXT
poke() {
	printf %b "$2" | dd of="$META" bs=1 seek="$1" conv=fsync status=none
}

# Store 500 sectors, and then 600. The newest record is in slot 0.
two_caps() {
	persistent_drive
	set_max 500 nonvolatile
	msg reset hard
	set_max 600 nonvolatile
	dmsetup remove --retry "$NAME"
}

# refused CAUSE: the metadata does not open, and is not written.
refused() {
	local before

	before=$(slot 0; slot 1)
	fails_with "$EINVAL" dmsetup create "$NAME" --table "$(table metadata "$META" 0)"
	expect_in "$(new_log)" "$1"
	expect "$(slot 0; slot 1)" "$before"
}

test_rule_22_only_the_non_volatile_cap_outlives_the_device() {
	persistent_drive
	set_max_ext "$R" nonvolatile
	msg enable_offset
	set_max_ext 100
	msg set_max_freeze
	create_again max_sectors 8
	status_has persistent=yes "nv_max_sectors=$R" set_by=lba48 offset=off security=inactive
	disk_is_untouched
	map_is "$R" 0
	expect_in "$(dmsetup table "$NAME")" "metadata $(< "/sys/block/${META##*/}/dev") 0"
}

test_blank_metadata_is_new_and_stays_blank_until_a_cap_is_stored() {
	persistent_drive max_sectors "$R"
	msg enable_offset
	msg reset power
	set_max 100
	expect "$(sectors show "$META")" 0+16=zero
	set_max "$R" nonvolatile
	create_again
	size_is "$R"
}

test_cap_at_native_overrides_the_table() {
	persistent_drive
	set_max "$N" nonvolatile
	create_again max_sectors "$R"
	size_is "$N"
}

test_rule_22_a_permanent_change_needs_metadata_or_ephemeral() {
	local before

	make_disk
	make_dm "$NAME" "$(plain_table features dco,security,sanitize)"
	before=$(state)
	aborts no-metadata set_max_ext "$R" nonvolatile
	aborts no-metadata set_max "$N" nonvolatile
	fails_with "SET_MAX_ADDRESS" hdparm $YES -N "p$R" "$DEV"
	aborts no-metadata msg dco_set $((R - 1))
	aborts no-metadata msg security_password 01
	aborts no-metadata msg security_password 01 master
	aborts no-metadata msg note x
	expect "$(state)" "$before"
	map_is "$N" 0

	# Neither of these claims to last.
	set_max_ext "$R"
	msg sanitize_block_erase
	wait_until has_status sanitize=succeeded

	dmsetup reload "$NAME" --table "$(plain_table features amac)"
	dmsetup resume "$NAME"
	aborts no-metadata msg amac_set $((R - 1))
	dmsetup reload "$NAME" --table "$(plain_table dco_sectors "$R")"
	dmsetup resume "$NAME"
	aborts no-metadata msg dco_restore
	reload dco_sectors "$R"
	msg dco_restore
	status_has persistent=no "max_sectors=$N"
	make_metadata
	bad_table "ephemeral cannot go with metadata" "$(table metadata "$META" 0 ephemeral)"
}

test_a_note_is_kept_with_the_state() {
	local longest

	printf -v longest %0127d 7
	persistent_drive max_sectors "$R"
	msg note "$longest"
	msg reset power
	create_again
	status_has "note=$longest" "max_sectors=$R"
	fails_with "$EINVAL" msg note "${longest}x"
	fails_with "$EINVAL" msg note a=b
	fails_with "$EINVAL" msg note 'a\ b'
	set_max 100 nonvolatile
	create_again
	status_has "note=$longest"
	msg note none
	create_again
	status_has note=none max_sectors=100
	disk_is_untouched
}

test_metadata_beside_the_drive_on_one_disk() {
	make_disk
	dd if=/dev/zero of="$DISK" seek=$((START - 16)) count=16 oflag=direct
	drive metadata "$DISK" $((START - 16))
	set_max "$R" nonvolatile
	disk_changed "48+1=other 49+7=zero 56+1=other 57+7=zero"
	dmsetup remove --retry "$NAME"
	drive metadata "$DISK" $((START - 16))
	size_is "$R"
}

test_bad_places_for_metadata_are_refused() {
	drive
	bad_table "overlaps" "$(table metadata "$DISK" $((START - 15)))"
	bad_table "overlaps" "$(table metadata "$DISK" $((START + N - 1)))"
	bad_table "no valid record" "$(table metadata "$DISK" $((START + N)))"
	bad_table "needs 16 sectors" "$(table metadata "$DISK" $((N + 2 * START - 15)))"
	bad_table "needs 16 sectors" "$(table metadata "$DISK" 18446744073709551615)"
	bad_table "metadata sector is not a decimal" "$(table metadata "$DISK" x)"
	bad_table "metadata lacks a value" "$(table metadata "$DISK")"
	bad_table "metadata device lookup" "$(table metadata /dev/absent 0)"
	make_loop 32 --sector-size 4096
	bad_table "not aligned" "$(table metadata "$LOOP" 4)"
	disk_is_untouched
}

test_rule_22_damage_to_either_record_loses_nothing() {
	two_caps
	poke 4000 x
	persistent_drive
	size_is 600
	expect_in "$(new_log)" "record 0 is damaged"
	set_max 700 nonvolatile

	dmsetup remove --retry "$NAME"
	dd if=/dev/zero of="$META" bs=4k seek=1 count=1 oflag=direct
	persistent_drive
	size_is 700
	expect_in "$(new_log)" "record 1 is damaged"
}

test_no_valid_record_is_refused() {
	two_caps
	poke 33 x
	poke 4129 x
	refused "no valid record"
}

test_a_partition_table_is_not_taken_for_new_metadata() {
	make_disk
	make_metadata
	poke 510 '\x55\xaa'
	refused "no valid record"
}

test_newer_format_is_refused_even_beside_a_known_one() {
	two_caps
	poke 4108 '\x03'
	# The trailer of gzip starts with the same checksum.
	tail -c 4084 "$META" | gzip | tail -c 8 |
		dd of="$META" bs=1 seek=4104 count=4 conv=fsync
	refused "newer format"
}

test_metadata_of_another_drive_is_refused() {
	two_caps
	N=1016 refused "another native size"
	persistent_drive
	set_max 601 nonvolatile
	dmsetup remove --retry "$NAME"
	make_disk --sector-size 4096
	refused "not aligned to the logical block"
}

test_version_1_image_opens() {
	make_metadata
	dd if="$HERE/metadata-v1.img" of="$META" conv=fsync
	persistent_drive
	status_has nv_max_sectors=768 set_by=lba48
	[[ $(new_log) != *damaged* ]]
	create_again profile ibm-dbca
	status_has nv_max_sectors=768 set_by=none
}

test_read_only_table_never_writes() {
	local before

	two_caps
	poke 4000 x
	before=$(slot 0; slot 1)
	make_dm "$NAME" "$(table metadata "$META" 0)" --readonly
	aborts read-only set_max 100 nonvolatile
	set_max 100
	msg reset power
	size_is 600
	dmsetup remove --retry "$NAME"
	expect "$(slot 0; slot 1)" "$before"
}

test_rule_22_command_fails_and_changes_nothing_if_metadata_fails() {
	local before broken

	need_module dm-flakey
	make_disk
	make_metadata
	make_dm "$NAME-meta" "0 16 linear $META 0"
	drive metadata "$DEV-meta" 0
	set_max "$R" nonvolatile
	msg reset hard
	before=$(state; slot 0; slot 1)
	for broken in error "flakey $META 0 0 1 1 error_writes"; do
		metadata_becomes "$broken"
		aborts metadata-failed set_max 101 nonvolatile
		expect "$(state; slot 0; slot 1)" "$before"
		map_is "$R" 0
	done

	metadata_becomes linear "$META" 0
	set_max 101 nonvolatile
	metadata_becomes error
	bad_table "Cannot read the metadata" "$(table metadata "$DEV-meta" 0)"
	create_again
	size_is 101
}

test_rule_23_reload_gives_the_cap_to_new_metadata() {
	drive
	set_max "$R" nonvolatile
	make_metadata
	reload metadata "$META" 0
	create_again
	size_is "$R"
}

test_cap_stored_between_load_and_resume_is_kept() {
	persistent_drive
	dmsetup reload "$NAME" --table "$(table metadata "$META" 0 profile ibm-dbca)"
	set_max "$R" nonvolatile
	dmsetup resume "$NAME"
	status_has profile=ibm-dbca "max_sectors=$R"
}

test_failed_resume_keeps_offset_mode() {
	make_disk
	make_metadata
	make_dm "$NAME-meta" "0 16 linear $META 0"
	drive max_sectors "$R"
	msg enable_offset
	dmsetup reload "$NAME" --table "$(table metadata "$DEV-meta" 0)"
	metadata_becomes error
	fails_with "$EIO" dmsetup resume "$NAME"
	metadata_becomes linear "$META" 0
	dmsetup resume "$NAME"
	map_is "$P" "$R"
}

run_tests
