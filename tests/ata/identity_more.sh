#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# World wide names, and the limits of being like a real drive (rules 50 and 52).
#
# Kernels: first
# Slow
# Needs: hdparm sg_inq

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

wwn_of() {
	hdparm -I "$1" | sed -n 's/^Logical Unit WWN Device Identifier: //p'
}

test_rule_50_a_world_wide_name_follows_the_Security_section() {
	local wwn other profile

	drive features security serial ONE
	wwn=$(wwn_of "$DEV")
	[[ $wwn == 3??????????????? ]]
	says "ENHANCED SECURITY ERASE UNIT. Logical Unit WWN" hdparm -I "$DEV"
	says "0x$wwn" sg_inq -i "$DEV"
	for profile in wd-hc310 hitachi-5k320; do
		reload profile $profile serial ONE
		expect "$(wwn_of "$DEV")" "$wwn"
	done
	for profile in ibm-dbca ibm-60gxp toshiba-mk6017; do
		reload profile $profile serial ONE
		prints_nothing wwn_of "$DEV"
	done
	reload serial TWO
	other=$(wwn_of "$DEV")
	[[ $other == 3??????????????? && $other != "$wwn" ]]
	reload profile ibm-dbca serial ONE wwn 5000cca
	expect "$(wwn_of "$DEV")" "5000cca${wwn:7}"
}

test_rule_52_it_lacks_what_the_real_drive_lacks() {
	make_up 82=706b 83=7c00 128=0001 59=3101
	drive like "$LIKE"
	status_has features=dco,security,sanitize,smart,trim,crypto basics=lba48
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

run_tests
