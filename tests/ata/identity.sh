#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The names of a drive, and being like a real one, by the table (rules 50 to 52).
#
# Kernels: first
# Needs: hdparm

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# names_in FILE: the lines of 'hdparm -I' that say which drive it is
names_in() {
	hdparm --Istdin < "$1" |
		grep -E 'Number:|Revision:|Transport:|Used|Supported: [0-9]|sectors:|Sector|Rotation|Form|WWN'
}

wwn_of() {
	hdparm -I "$1" | sed -n 's/^Logical Unit WWN Device Identifier: //p'
}

test_rule_50_a_world_wide_name_follows_the_Security_section() {
	local wwn profile

	drive features security serial ONE
	wwn=$(wwn_of "$DEV")
	[[ $wwn == 3??????????????? ]]
	says "ENHANCED SECURITY ERASE UNIT. Logical Unit WWN" hdparm -I "$DEV"
	says "0x$wwn" sg_inq -i "$DEV"
	for profile in wd-hc310:"$wwn" hitachi-5k320:"$wwn" ibm-dbca: ibm-60gxp: toshiba-mk6017:; do
		reload profile "${profile%:*}" serial ONE
		expect "$(wwn_of "$DEV")" "${profile#*:}"
	done
	reload serial TWO
	[[ $(wwn_of "$DEV") != "$wwn" ]]
	reload profile ibm-dbca serial ONE wwn 5000cca
	expect "$(wwn_of "$DEV")" "5000cca${wwn:7}"
}

test_names_with_spaces_survive_a_round_trip_of_the_table() {
	local line

	drive model 'WDC\x20\x20WD10\x5c' serial '\040A\0401' firmware 'R\x2042' wwn 0x5000CCA01234ABCD
	line=$(dmsetup table "$NAME")
	expect_in "$line" 'model WDC\x20\x20WD10\x5c serial \x20A\x201 firmware R\x2042 wwn 5000cca01234abcd'
	attach
	dmsetup reload "$NAME" --table "$line"
	dmsetup resume "$NAME"
	expect "$(dmsetup table "$NAME")" "$line"
	expect_in "$(hdparm -I "$SD")" "WDC  WD10\\ " "A 1 " "R 42 "
	expect "$(< "/sys/block/${SD##*/}/device/wwid")" naa.5000cca01234abcd

	bad_table "while a SATA port is attached" "${line/abcd/abce}"
	bad_table 'space is \x' "$(table model "A\\" B)"
	bad_table "firmware takes up to 8" "$(table firmware 123456789)"
	bad_table "serial takes" "$(table serial 'A\x00B')"
	bad_table "wwn takes 16" "$(table wwn 5000cca01234abc)"
}

is_like_it() {
	local word equal=0

	hdparm --Istdout "$IT" | tail -n 32 > own
	expect "$(names_in own)" "$(names_in real)"
	read -ra OWN < <(xargs < own)
	for word in {0..255}; do
		[[ ${OWN[word]} != "${WORDS[word]}" ]] || equal=$((equal + 1))
	done
	((equal >= 235)) || fail "only $equal words are equal"
	expect "${OWN[48]} ${OWN[69]} ${OWN[83]} ${OWN[105]} ${OWN[119]} ${OWN[130]} ${OWN[206]}" \
		"4000 4020 7d00 0001 4004 beef 0000"
	expect "$(blockdev --getpbsz "$IT")" 4096
	status_has features=dco,security,smart,trim basics=lba48,set-max,set-max-security
}

test_rule_51_nearly_all_words_are_those_of_the_real_drive() {
	make_dump real
	sparse_disk 32768
	on_both is_like_it like "$LIKE"
	expect "$(< "/sys/block/${SD##*/}/queue/rotational")" 0
	expect_in "$(dmsetup table "$NAME")" " like $LIKE"
}

test_rule_52_it_lacks_what_the_real_drive_lacks() {
	make_up 82=706b 83=7c00 128=0001 59=3101
	drive like "$LIKE"
	status_has features=dco,security,sanitize,smart,trim,crypto basics=lba48
	aborts unsupported msg read_native_max_ext
	aborts unsupported msg sanitize_block_erase
	msg security_password 01
	aborts unsupported erase 01 user enhanced
	msg dco_set $((R - 1))
	map_is "$R" 0
	bad_table "max_sectors needs SET MAX or amac" "$(table like "$LIKE" max_sectors "$R")"

	reload like "$LIKE" features amac max_sectors "$R"
	says "$R/$N, ACCESSIBLE MAX ADDRESS enabled" hdparm -N "$DEV"
}

test_rule_52_a_stored_cap_that_it_could_not_lift_is_refused() {
	persistent_drive
	set_max_ext "$R" nonvolatile
	make_up 82=706b
	bad_table "no command that could lift it" "$(table metadata "$META" 0 like "$LIKE")"
}

# Its words have no valid feature bits, so it would seem to have no cache to flush.
test_rule_52_a_drive_from_before_ATA_4_is_still_flushed() {
	local before

	make_up 76=0000 78=0000 80=000e 81=0000 82=0000 83=0000 84=0000 85=0000 86=0000 87=0000 222=0000
	drive like "$LIKE"
	status_has features=none basics=none
	attach
	sd_size_is "$N"
	before=$(flushes)
	sectors write "$SD" 8 8
	sync "$SD"
	(($(flushes) > before))
	disk_changed "$((START + 8))+8=host:8"
}

test_data_that_is_no_disk_is_refused() {
	drive
	make_up 255=00a5
	bad_table "fails its checksum" "$(table like "$LIKE")"
	bad_table "256 words" "$(table like "${LIKE:4}")"
	make_up 0=85c0
	bad_table "not of an ATA disk" "$(table like "$LIKE")"
	bad_table "identity needs the option metadata" "$(table identity store)"
}

# has_identity COUNT: that many of the two records hold the model
has_identity() {
	expect "$(dd if="$META" bs=8k iflag=direct status=none | { grep -ao REMEMBERED || true; } | wc -l)" "$1"
}

test_the_identity_is_stored_only_if_asked_and_in_the_old_versions() {
	persistent_drive model REMEMBERED
	set_max_ext "$R" nonvolatile
	has_identity 0
	create_again model REMEMBERED identity store
	has_identity 2
	versions_are "2 2"

	create_again features security
	msg security_password 01
	has_identity 2
	versions_are "2 2"
	create_again features security identity forget
	has_identity 0
	status_has max_sectors="$R" password=locked
}

run_tests
