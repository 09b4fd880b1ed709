#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Public bug reports on disk tools and libata, replayed.
#
# Kernels: first
# Slow
# Needs: hdparm sg_raw

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_an_imager_shifts_everything_after_an_unreadable_sector() {
	N=20480
	drive bad_sectors 10232
	attach
	dd if="$SD" of=shifted bs=512 skip=10000 count=480 iflag=direct conv=noerror 2> /dev/null
	expect "$(sectors -b show shifted 0 479)" \
		"0+232=disk:$((START + 10000)) 232+247=disk:$((START + 10233))"

	need_programs ddrescue
	ddrescue -q -d "$SD" copy map
	expect "$(sectors -b show copy)" \
		"0+10232=disk:$START 10232+1=zero 10233+10247=disk:$((START + 10233))"
}

ends_with_IDNF() {
	hdparm --security-set-pass p "$IT"
	says "09 0c 00 10" hdparm --verbose --security-erase p "$IT"
	status_has last_error=idnf reason=dead-sector password=locked
	says "enabled locked not frozen" hdparm -I "$IT"
	disk_changed "$START+700=zero"
	hdparm --security-unlock p "$IT"
	expect "$(sectors show "$DEV" 704 1)" "704+1=disk:$((START + 704))"
}

test_an_erase_over_bad_blocks_ends_with_IDNF_and_leaves_the_drive_locked() {
	on_both ends_with_IDNF features security dead_sectors 700-703
}

# mark_reads_as RUN TABLE_OPTION...
mark_reads_as() {
	drive features security "${@:2}"
	attach
	exec {HELD}< "$SD"
	sectors -b write "$SD" 0 8
	sync "$SD"
	hdparm --security-set-pass p "$SD"
	hdparm --security-erase p "$SD"
	expect "$(sectors -b show "$SD" 0 8)" "$1"
	expect "$(sectors show "$SD" 0 8)" 0+8=zero
	let_go
	msg detach_sata
	dmsetup remove --retry "$NAME"
}

test_a_script_reads_its_mark_back_from_the_page_cache() {
	mark_reads_as 0+8=host:0 quirks stale-cache
	mark_reads_as 0+8=zero
}

test_a_drive_is_frozen_until_the_machine_has_slept_and_is_then_the_same_disk() {
	may_sleep
	drive features dco,security,sanitize quirks frozen-at-boot
	status_has freezes=dco,security,sanitize
	attach
	exec {HELD}< "$SD"
	at_exit let_go
	says "not locked frozen" hdparm -I "$SD"
	hdparm --security-set-pass p "$SD" || true
	status_has reason=security-frozen password=none

	sleep_by freeze
	status_has freezes=none
	hdparm --security-set-pass p "/proc/self/fd/$HELD"
	hdparm --security-erase p "/proc/self/fd/$HELD"
	disk_changed "$START+$N=zero"
}

erased_by_the_master() {
	msg security_password 5ec2e7 user maximum
	msg reset power
	[[ $IT == "$DEV" ]] || find_sd
	aborts wrong-password erase 01 master
	hdparm --user-master m --security-erase NULL "$IT"
	status_has password=none
	disk_changed "$START+$N=zero"
	sectors fill "$DISK"

	msg security_password 02 master
	aborts wrong-password erase 00 master
}

test_a_drive_with_a_lost_password_is_erased_with_the_empty_master_password() {
	on_both erased_by_the_master features security quirks empty-master-password
}

test_an_enhanced_erase_leaves_a_pattern() {
	drive features security erase_pattern 33cc55aa
	attach
	hdparm --security-set-pass p "$SD"
	hdparm --security-erase-enhanced p "$SD"
	expect "$(od -An -tx1 -w4 "$SD" | xargs)" "33 cc 55 aa *"
	disk_changed "$START+$N=other"
	msg security_password 01
	erase
	disk_changed "$START+$N=zero"
	expect_in "$(dmsetup table "$NAME")" "erase_pattern 33cc55aa"
	bad_table "1, 2 or 4 bytes" "$(table features security erase_pattern 33cc55)"
}

status_is_zeroes() {
	hdparm $YES --sanitize-block-erase "$IT"
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=zero"
	sectors fill "$DISK"
	says "error=0x0 count=0x0 lba=0x000000000000 device=0x0 status=0x0" ata "$IT" none b4 0 0 0
	says "count=0x0 lba=0x000000000000" ata "$IT" none 27 0 0 0
	says "error=0x4 count=0x0" ata "$IT" none b4 0x12 0 7
	expect_in "$(msg sanitize_status)" count=32768
	says DM-HPA-OFFSET hdparm -I "$IT"
}

test_behind_a_SAS_controller_the_sanitize_runs_but_its_status_is_all_zeroes() {
	on_both status_is_zeroes features sanitize quirks zero-registers max_sectors "$R"
	expect_in "$(new_log)" "HPA detected: current $R, native $N"
}

second_set_gets_IDNF() {
	local last=5860531054 result

	for result in 0x0 0x10; do
		ata "$IT" none 27 0 0 0 || true
		says "error=$result " ata "$IT" none 37 0 0x101 $last
	done
	status_has nv_max_sectors=5860531055
	says "37 00 00 01 01 00 01 5d 50 9b 6e" smartctl -d sat -l xerror "$IT"
}

test_a_BIOS_sets_its_cap_twice_and_gets_IDNF() {
	need_programs smartctl
	sparse_disk 5860533168
	on_both second_set_gets_IDNF features smart quirks second-set-idnf
}

test_libata_sees_one_sector_too_many() {
	drive quirks native-max-is-count
	attach
	expect_in "$(new_log)" "HPA detected: current $N, native $((N + 1))"

	# libata lifts the cap of this one disk for a partition that passes it.
	truncate -s $(((N + 1) * 512)) larger
	label larger dos 64,$((N + 1 - 64))
	dd if=larger of="$DEV" count=1 oflag=direct
	msg replug_sata
	wait_until sd_has_size $((N + 1))
	sectors fill "$DISK"
	fails_with "write of 1 sectors at $N" sectors write "$SD" "$N"
	status_has last_error=idnf
	sectors write "$SD" $((N - 1))
	disk_changed "$((START + N - 1))+1=host:$((N - 1))"
	map_is "$N" 0
}

test_libata_attaches_a_disk_whose_native_max_aborts() {
	drive quirks native-max-aborts max_sectors "$R"
	attach
	expect_in "$(new_log)" "HPA support seems broken"
	sd_size_is "$R"
	sectors write "$SD" $((R - 1))
	disk_changed "$((START + R - 1))+1=host:$((R - 1))"
}

run_tests
