#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The names of a drive, and being like a real one, by the table (rule 51).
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
