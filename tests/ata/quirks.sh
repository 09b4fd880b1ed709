#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The quirks that show only on a device (rule 48). Their rules are in tests/rules.
#
# Kernels: first
# Needs: hdparm sg_raw

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_native_max_aborts_until_a_reload_cures_it() {
	drive max_sectors "$R"
	set_max 100
	reload quirks native-max-aborts
	aborts quirk msg read_native_max
	aborts unpaired msg set_max 199
	size_is 100
	reload
	set_max 200
}

test_frozen_at_boot_ends_at_a_replug_but_not_what_a_program_has_frozen() {
	drive features dco,security,sanitize quirks frozen-at-boot
	reload features dco,security,sanitize quirks frozen-at-boot
	status_has freezes=dco,security,sanitize
	attach
	msg security_freeze
	status_has freezes=dco,security,sanitize
	msg replug_sata
	status_has freezes=security
}

refuses_programs() {
	says "Invalid command operation code" ata "$IT" in ec 0 1 0 -r 512
	says "Invalid command operation code" sg_raw "$IT" a1 06 20 0 0 0 0 0 40 f8 0 0
	hdparm $YES -N 100 "$IT" || true
	hdparm --security-set-pass p "$IT" || true
	status_has max_sectors="$R" password=none
	sectors write "$IT" 8 8
	sg_raw -s 512 -i /dev/zero "$IT" 2a 0 0 0 0 20 0 0 1 0
	disk_changed "$((START + 8))+8=host:8 $((START + 32))+1=zero"
	expect "$(msg read_native_max_ext)" $((N - 1))
}

test_no_passthrough_refuses_programs_and_serves_data() {
	on_both refuses_programs features security quirks no-passthrough max_sectors "$R"
}

# erases_only QUIRK RUNS
erases_only() {
	reload "${BOTH[@]}" max_sectors "$R" quirks "$1"
	sectors fill "$DISK"
	msg security_password 01
	erase
	disk_changed "$2"
}

test_faulty_erases_write_only_what_their_quirks_say() {
	drive "${BOTH[@]}" max_sectors "$R" quirks erase-does-nothing
	msg security_password 01
	erase
	msg sanitize_block_erase
	wait_until has_status password=none sanitize=succeeded
	disk_is_untouched

	erases_only erase-skips-hidden "$START+$R=zero"
	erases_only erase-skips-some "$START+135=zero $((START + 148))+213=zero $((
		START + 374))+213=zero $((START + 600))+424=zero"

	reload "${BOTH[@]}" max_sectors "$R" quirks erase-fails
	sectors fill "$DISK"
	msg security_password 01
	aborts erase-failed erase
	disk_changed "$START+$((N / 2))=zero"
}

run_tests
