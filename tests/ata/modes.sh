#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Power modes, and READ and WRITE MULTIPLE, on both devices (rules 53 and 54).
#
# Kernels: first
# Needs: hdparm sg_raw

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

mode_is() {
	says "drive state is: $1" hdparm -C "$IT"
}

rests_and_wakes() {
	local option

	mode_is active/idle
	for option in -y -Y; do
		hdparm $option "$IT"
		hdparm -I "$IT" > /dev/null
		mode_is standby
		sectors show "$IT" 8 1
		mode_is active/idle
	done
	hdparm -y "$IT"
	hdparm --idle-immediate "$IT"
	mode_is active/idle
	ata "$IT" none e2 0 0 0 || true
	mode_is standby
	sectors write "$DEV" 8 1
	mode_is active/idle
}

test_rule_53_standby_lasts_until_the_medium_is_used() {
	on_both rests_and_wakes
	disk_changed "$((START + 8))+1=host:8"
}

multiple_lands() {
	says "Max = 16 Current = 16" hdparm -I "$IT"
	sectors -b fill stamps
	ata "$IT" out 39 0 40 100 -s 20k -i stamps
	sg_raw -s 1k -i stamps "$IT" 85 0a 06 0 0 0 2 0 c8 0 0 0 0 40 c5 0
	sg_raw -r 1k -o got "$IT" 85 08 0e 0 0 0 2 0 6e 0 0 0 0 40 c4 0
	expect "$(sectors -b show got)" 0+2=disk:10
	says "error=0x4 " ata "$IT" out ce 0 2 $((R - 1)) -s 1k -i stamps
	disk_changed "$((START + 100))+40=disk:0 $((START + 200))+2=disk:0"

	msg ata 0xc6 0 4 0 0
	says "Max = 16 Current = 4" hdparm -I "$IT"
	msg ata 0xc6 0 0 0 0
	says "error=0x4 " ata "$IT" in 29 0 1 0 -r 512
	status_has reason=multiple-off
}

test_rule_54_multiple_moves_data_as_the_other_commands_do() {
	truncate -s 20k stamps
	on_both multiple_lands max_sectors "$R"
}

run_tests
