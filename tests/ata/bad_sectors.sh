#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Bad and dead sectors, by every route (rules 55 to 57 and 60). The rules are in tests/rules.
#
# Kernels: first
# Needs: hdparm sg_raw

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# unreadable DEVICE SECTOR [COUNT]
unreadable() {
	! sectors show "$1" "$2" "${3-1}" 2> /dev/null || fail "sector $2 of $1 could be read"
}

reads_fail_at_the_sector() {
	unreadable "$IT" 300
	unreadable "$IT" 296 8
	unreadable "$IT" 407
	expect "$(sectors show "$IT" 292 8) $(sectors show "$IT" 301 99)" \
		"292+8=disk:$((START + 292)) 301+99=disk:$((START + 301))"

	# DMA and PIO with 48 bits, a verify, 28 bits, and CHS, where 300 is 0/4/49
	says "error=0x40 count=0x10 lba=0x00000000012c" ata "$IT" in 24 0 16 290 -r 8k
	says "error=0x40 count=0x10 lba=0x00000000012c" ata "$IT" in 29 0 16 290 -r 8k
	says "error=0x40 count=0x20 lba=0x000000000190" ata "$IT" none 42 0 32 390
	says "lba=0x00012c device=0x40" sg_raw "$IT" 85 06 20 0 0 0 10 0 22 0 1 0 0 40 40 0
	says "lba=0x000031 device=0x4 " sg_raw "$IT" 85 06 20 0 0 0 10 0 27 0 0 0 0 04 40 0
	says "0x000000000000012c" sg_raw -r 8k "$IT" 28 0 0 0 1 22 0 0 10 0
	status_has last_error=unc reason=bad-sector bad_sectors=9 dead_sectors=0
	disk_is_untouched
}

test_rule_55_a_read_fails_at_the_first_bad_sector() {
	on_both reads_fail_at_the_sector bad_sectors 300,400-407
}

# sd takes all before the address in the error for good data, so it has to be.
test_rule_55_what_comes_before_it_is_transferred() {
	local device

	drive bad_sectors 300
	attach
	unreadable "$SD" 280 64
	expect_in "$(new_log)" "dev ${SD##*/}, sector 300 "
	for device in "$DEV" "$SD"; do
		sg_dd if="$device" blk_sgio=1 bs=512 bpt=64 skip=280 count=64 of=got iflag=coe || true
		expect "$(sectors -b show got)" \
			"0+20=disk:$((START + 280)) 20+1=zero 21+43=disk:$((START + 301))"
	done
}

writes_heal() {
	sectors write "$IT" 402 2
	status_has bad_sectors=7
	expect "$(sectors show "$IT" 402 2)" 402+2=host:402
	unreadable "$IT" 401
	unreadable "$IT" 404
	ata "$IT" out 34 0 1 300 -s 512 -i /dev/zero
	sg_raw -s 512 -i /dev/zero "$IT" 2a 0 0 0 1 90 0 0 1 0
	status_has bad_sectors=5
	expect "$(sectors show "$IT" 300 1) $(sectors show "$IT" 400 1)" "300+1=zero 400+1=zero"
	disk_changed "$((START + 300))+1=zero $((START + 400))+1=zero $((START + 402))+2=host:402"
	sectors fill "$DISK"
}

test_rule_55_a_write_heals_what_it_covers() {
	on_both writes_heal bad_sectors 300,400-407
}

failed_writes_heal_nothing() {
	dmsetup wipe_table "$NAME-held"
	! sectors write "$IT" 300 1 2> /dev/null || fail "the write has succeeded"
	sg_raw -s 512 -i /dev/zero "$IT" 2a 0 0 0 1 2c 0 0 1 0 || true
	blkdiscard -f -z -o $((296 * 512)) -l 4096 "$IT" || true
	dmsetup reload "$NAME-held" --table "0 $((N + 2 * START)) linear $LOOP 0"
	dmsetup resume "$NAME-held"
	status_has bad_sectors=1
	unreadable "$IT" 300
}

test_rule_55_a_write_that_fails_heals_nothing() {
	held_drive bad_sectors 300
	IT=$DEV failed_writes_heal_nothing
	attach
	IT=$SD failed_writes_heal_nothing
}

test_rule_55_a_sector_stays_bad_until_its_write_has_landed() {
	held_drive bad_sectors 300
	hold "$NAME-held"
	sectors write "$DEV" 300 1 &
	wait_until is_writing "$DEV"
	status_has bad_sectors=1
	dmsetup resume "$NAME-held"
	wait $!
	expect "$(sectors show "$DEV" 300 1)" 300+1=host:300
}

test_rule_55_a_discard_heals_only_with_TRIM() {
	drive bad_sectors 300,400
	blkdiscard -f "$DEV"
	status_has bad_sectors=2
	unreadable "$DEV" 300
	blkdiscard -f -z -o $((400 * 512)) -l 4096 "$DEV"
	status_has bad_sectors=1
	reload features trim bad_sectors 300
	blkdiscard -f "$DEV"
	expect "$(sectors show "$DEV" 300 1)" 300+1=zero
}

test_rule_55_they_are_on_the_medium_and_outlast_a_power_cycle_and_a_reload() {
	local options=(max_sectors "$R" split_at_wrap bad_sectors "5,$((R + 9))-$((R + 10))")

	drive "${options[@]}"
	msg enable_offset
	set_max_ext "$N"
	expect "$(sectors show "$DEV" 5 1)" "5+1=disk:$((START + R + 5))"
	says "lba=0x000000000009" ata "$DEV" none 42 0 16 0
	says "lba=0x000000000105" ata "$DEV" none 42 0 32 $((P - 8))
	sectors write "$DEV" 9 1
	msg reset power
	reload "${options[@]}" quirks second-set-idnf
	status_has bad_sectors=2

	reload max_sectors "$R" bad_sectors 6
	unreadable "$DEV" 6
	expect "$(sectors show "$DEV" 5 1)" "5+1=disk:$((START + 5))"
	disk_changed "$((START + R + 9))+1=host:9"
}

test_rule_55_a_sector_takes_its_block_of_4096_bytes() {
	make_disk -b 4096
	drive bad_sectors 19 dead_sectors 64-65
	expect_in "$(dmsetup table "$NAME")" "bad_sectors 16-23 dead_sectors 64-71"
	says "error=0x40 count=0x4 lba=0x000000000002" ata "$DEV" none 42 0 4 0
	sectors write "$DEV" 16 8
	status_has bad_sectors=0 dead_sectors=8
}

dead_ones_fail() {
	! sectors write "$IT" 500 1 2> /dev/null || fail "a dead sector was written"
	unreadable "$IT" 500
	disk_is_untouched
	says "error=0x10 count=0x8 lba=0x0000000001f4" ata "$IT" out 34 0 8 496 -s 4k -i /dev/zero
	status_has last_error=idnf reason=dead-sector bad_sectors=1 dead_sectors=1
	disk_changed "$((START + 496))+4=zero"
	sectors fill "$DISK"
}

test_rule_56_a_write_stops_at_a_dead_sector() {
	on_both dead_ones_fail bad_sectors 499-501 dead_sectors 500
}

test_rule_56_an_erase_heals_up_to_a_dead_sector() {
	drive "${BOTH[@]}" bad_sectors 10,900 dead_sectors 500
	msg sanitize_block_erase clearable
	wait_until has_status sanitize=failed
	status_has bad_sectors=1 last_error=idnf
	disk_changed "$START+500=zero"

	reload "${BOTH[@]}" bad_sectors 10,900
	msg sanitize_block_erase
	wait_until has_status sanitize=succeeded bad_sectors=0
	expect "$(sectors show "$DEV")" "0+$N=zero"
}

made_and_repaired() {
	says succeeded hdparm $YES --make-bad-sector 77 "$IT"
	says succeeded hdparm $YES --make-bad-sector f79 "$IT"
	unreadable "$IT" 77
	unreadable "$IT" 79
	expect "$(sectors show "$IT" 78 1)" "78+1=disk:$((START + 78))"
	disk_is_untouched
	says succeeded hdparm $YES --repair-sector 77 "$IT"
	expect "$(sectors show "$IT" 77 1)" 77+1=zero
	status_has bad_sectors=1
	disk_changed "$((START + 77))+1=zero"
	sectors fill "$DISK"
}

test_rule_57_hdparm_makes_and_repairs_a_bad_sector() {
	on_both made_and_repaired features smart
}

test_rule_57_needs_a_writable_drive() {
	drive features smart
	blockdev --setro "$DEV"
	msg ata 0x45 0x55 1 7 0x40
	status_has reason=read-only bad_sectors=0
}

test_rule_60_the_NCQ_error_log_has_the_tag_and_the_address() {
	local lba=$((0x123456789)) page sum=0 byte

	big_drive $((lba + 1001)) bad_sectors $lba
	attach
	unreadable "$SD" $((lba - 3)) 8
	ata "$SD" in 2f 0 1 0x10 -r 512 -o log
	read -ra page < <(od -An -v -tu1 -w512 log)
	expect "${page[*]:2:9}" "81 64 137 103 69 64 35 1 0"
	expect_in "$(new_log)" "cmd 60/08:" "tag ${page[0]} ncq" "res 51/40:08:89:67:45/00:00:23:01:00"
	for byte in "${page[@]}"; do
		sum=$((sum + byte))
	done
	expect $((sum % 256)) 0
}

test_other_queued_commands_are_not_harmed() {
	local reader readers=()

	drive bad_sectors 300
	attach
	for reader in 0 1 2; do
		for _ in 1 2 3 4 5; do
			sectors write "$SD" $((500 + 64 * reader)) 64
		done &
		readers+=($!)
	done
	for _ in 1 2 3 4 5; do
		unreadable "$SD" 290 16
	done
	for reader in "${readers[@]}"; do
		wait "$reader"
	done
	disk_changed "$((START + 500))+192=host:500"
}

test_the_list_has_a_limit() {
	local list

	list=$(seq -s , 0 2 8190)
	big_drive 16384 features smart bad_sectors "$list"
	status_has bad_sectors=4096
	expect_in "$(dmsetup table "$NAME")" " bad_sectors $list"
	unreadable "$DEV" 8190
	bad_table "more than 4096 ranges" "$(table bad_sectors "$list,9000")"
	bad_table "beyond the length" "$(table dead_sectors 16380-16384)"
	for list in 7-6 1,,2 "1," -1 1-2-3 0x10 99999999999999999999; do
		bad_table "not like 10232,20000-20007" "$(table bad_sectors "$list")"
	done
}

run_tests
