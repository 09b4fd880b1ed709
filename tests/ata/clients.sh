#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Unmodified disk tools against the drive.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# report_of PROGRAM ARG...: print what it says about DEV, which must hold no complaint.
report_of() {
	local output

	need_programs "$1"
	output=$("$@" "$DEV" 2>&1) || fail "$* failed: $output"
	# "bad" counts only as a word, since it is also a number in hex.
	! grep -iE 'fail|\<bad\>|error|invalid' <<< "$output" >&2 || fail "$* complained"
	tr -s ' \t' ' ' <<< "$output"
}

test_hdparm_I_and_i() {
	drive max_sectors "$R" model Model-1 serial Serial-1
	expect_in "$(report_of hdparm -I)" "Model Number: Model-1" "Serial Number: Serial-1" \
		"LBA48 user addressable sectors: $R" "* Host Protected Area feature set" \
		"Address Offset Reserved Area Boot" "SET_MAX security extension" "Checksum: correct"
	msg enable_offset
	expect_in "$(report_of hdparm -I)" "* Address Offset Reserved Area Boot"
	expect_in "$(hdparm -i "$DEV")" Model=Model-1 SerialNo=Serial-1 "LBAsects=$P"
	expect_in "$(msg identify | hdparm --Istdin)" "Checksum: correct"
}

test_hdparm_on_4096_byte_blocks() {
	make_disk --sector-size 4096
	drive max_sectors "$R"
	expect_in "$(report_of hdparm -I)" "Logical Sector size: 4096 bytes"
	expect_in "$(report_of hdparm -N 100 $YES)" "max sectors = 100/128"
	map_is 800 0
}

test_hdparm_N() {
	local profile

	drive
	for profile in generic ibm-60gxp; do
		reload profile $profile
		expect_in "$(report_of hdparm -N)" "max sectors = $N/$N, HPA is disabled"
		expect_in "$(report_of hdparm -N "p$R" $YES)" "max sectors = $R/$N, HPA is enabled"
		fails_with "SET_MAX_ADDRESS(_EXT) failed" hdparm -N p500 $YES "$DEV"
		report_of hdparm -N 100 $YES
		status_has max_sectors=100 "nv_max_sectors=$R"
		map_is 100 0
	done
}

test_hdparm_A_and_w() {
	drive max_sectors "$R"
	expect_in "$(report_of hdparm -A 0)" "look-ahead = 0 (off)"
	status_has lookahead=off
	expect_in "$(report_of hdparm -A 1)" "look-ahead = 1 (on)"
	msg enable_offset
	report_of hdparm -w
	status_has offset=on
	msg set_features 0xcc
	report_of hdparm -w
	status_has offset=off
}

test_hdparm_g() {
	big_drive 100000 max_sectors 90000
	expect_in "$(report_of hdparm -g)" "geometry = 89/16/63, sectors = 90000, start = 0"
}

# count_flushes COMMAND...: a loop device turns FUA into a flush.
count_flushes() {
	local before

	before=$(flushes)
	"$@" &> /dev/null
	echo $(($(flushes) - before))
}

# Print the flushes of a bio, and of an SG_IO write.
flushes_of_writes() {
	echo "$(count_flushes sectors write "$DEV" 1)" \
		"$(count_flushes sg_raw -s 512 -i /dev/zero "$DEV" 2a 0 0 0 0 2 0 0 1 0)"
}

test_rule_24_hdparm_W() {
	drive
	keep_open
	expect "$(flushes_of_writes)" "0 0"
	expect "$(count_flushes sg_sat_set_features --feature=0x82 "$DEV")" 1
	expect_in "$(report_of hdparm -W)" "write-caching = 0 (off)"
	expect_in "$(report_of sg_modes --page 8)" " 08 12 00 "
	expect "$(flushes_of_writes)" "1 1"
	expect_in "$(report_of hdparm -W 1)" "write-caching = 1 (on)"
	expect_in "$(report_of hdparm -W 0)" "write-caching = 0 (off)"
	msg reset hard
	expect "$(flushes_of_writes)" "0 0"
	disk_changed "$((START + 1))+1=host:1 $((START + 2))+1=zero"
}

test_physical_sector_and_its_alignment() {
	scsi_debug_disk physblk_exp=3
	START=3 drive max_sectors $((R + 2))
	expect_in "$(report_of hdparm -I)" "Physical Sector size: 4096 bytes" \
		"Logical Sector-0 offset: 1536 bytes"
	expect_in "$(report_of sg_readcap --16)" "exponent=3" "Lowest aligned LBA=5"
	msg enable_offset
	expect_in "$(report_of sg_readcap --16)" "Lowest aligned LBA=3"
}

test_hdparm_reads_and_writes_a_sector() {
	drive max_sectors "$R"
	msg enable_offset
	# The sector's stamp starts with 1 and its number, 837.
	expect_in "$(hdparm --read-sector 5 "$DEV")" "succeeded
0100 0000 0000 0000 4503 0000"
	expect_in "$(report_of hdparm --write-sector $((P - 1)) $YES)" succeeded
	fails_with FAILED hdparm --write-sector "$P" $YES "$DEV"
	disk_changed "$((START + N - 1))+1=zero"
}

test_smartctl() {
	drive max_sectors "$R" model Model-1
	expect_in "$(smartctl -d sat -i "$DEV")" "Model-1" "393,216 bytes" "512 bytes logical"
	expect_in "$(smartctl -d sat,auto -i "$DEV")" "Device Model:"
}

test_sg_sat_identify_and_set_features() {
	local length

	drive max_sectors "$R"
	for length in 12 16; do
		report_of sg_sat_set_features --len $length --feature 9
		expect "$(sg_sat_identify --len $length -HHH "$DEV" | xargs)" "$(msg identify | xargs)"
		expect "$(sectors show "$DEV")" "0+$P=disk:$((START + R))"
		report_of sg_sat_set_features --len $length --feature 0x89 --ck_cond
		size_is "$R"
	done
}

test_sg_raw_and_sg_reset() {
	drive max_sectors "$R"
	expect_in "$(sg_raw "$DEV" 85 07 20 0 0 0 0 0 0 0 0 0 0 40 27 0 2>&1)" \
		lba=0x0000000003ff status=0x50
	sg_raw "$DEV" 85 07 0 0 0 0 0 0 63 0 0 0 0 40 37 0
	size_is 100
	report_of sg_reset --device
	size_is 100
	report_of sg_reset --bus
	size_is "$R"
}

test_sg_inq_and_sg_readcap() {
	drive max_sectors "$R" serial Serial-1
	expect_in "$(report_of sg_inq)" "type: disk" "Vendor identification: ATA" \
		"Product identification: DM-HPA-OFFSET"
	expect_in "$(report_of sg_vpd --page sn)" "serial number: Serial-1"
	expect_in "$(report_of sg_inq --id)" "vendor id: ATA" Serial-1
	expect_in "$(report_of sg_vpd --page ai)" "serial number: Serial-1"
	sg_vpd --page bl "$DEV" | grep -xE ' *Maximum transfer length: (8192 blocks|0x2000)'
	expect_in "$(report_of sg_readcap)" "logical blocks=$R"
	msg enable_offset
	expect_in "$(report_of sg_readcap --16)" "logical blocks=$P" "length=512"
}

test_everyday_SCSI_commands() {
	drive max_sectors "$R"
	expect_in "$(report_of sg_luns)" "list length = 8" 0000000000000000
	report_of sg_start --start
	expect "$(count_flushes sg_start --stop "$DEV")" 1
	report_of sg_verify --lba=0 --count="$R"
	report_of sg_senddiag --test
	expect_in "$(scsi_satl "$DEV" 2>&1)" "total number of bad errors: 0"
	disk_is_untouched
}

test_failed_read_is_UNC_and_failed_write_ABRT() {
	make_dm "$NAME-bad" "0 $((N + START)) error"
	DISK=$DEV-bad drive
	fails_with "error=0x40" sg_raw -r 512 "$DEV" 85 09 0e 0 0 0 1 0 0 0 0 0 0 40 24 0
	status_has last_error=unc reason=io-error
	fails_with "Unrecovered read error" sg_raw "$DEV" 85 07 0 0 0 0 1 0 0 0 0 0 0 40 42 0
	fails_with "Unrecovered read error" sg_raw "$DEV" 2f 0 0 0 0 0 0 0 1 0
	fails_with "error=0x4 " sg_raw -s 512 -i /dev/zero "$DEV" 85 0b 06 0 0 0 1 0 0 0 0 0 0 40 34 0
	status_has last_error=abrt reason=io-error
}

test_SG_IO_through_a_smaller_stacked_device_needs_raw_io() {
	local read=(sg_raw -r 512 "$DEV-top" 28 0 0 0 0 0 0 0 1 0)
	local plain=(setpriv --bounding-set -sys_rawio --inh-caps -sys_rawio)

	drive max_sectors "$R"
	make_dm "$NAME-top" "0 $R linear $DEV 0"
	"${plain[@]}" "${read[@]}"
	set_max "$N"
	fails_with "Inappropriate ioctl" "${plain[@]}" "${read[@]}"
	"${read[@]}"
}

test_sg_dd() {
	need_programs sg_dd
	drive max_sectors "$R"
	msg enable_offset
	sg_dd if="$DEV" of=copy blk_sgio=1 bs=512
	expect "$(sectors -b show copy)" "0+$P=disk:$((START + R))"
	msg disable_offset
	sg_dd if=copy of="$DEV" blk_sgio=1 bs=512 seek=3 cdbsz=16 oflag=fua
	disk_changed "$((START + 3))+$P=disk:$((START + R))"
}

test_largest_transfer() {
	big_drive 8200
	sectors fill "$DISK"
	sg_dd if="$DEV" of=copy blk_sgio=1 bs=512 bpt=8192 count=8192 skip=1
	expect "$(sectors -b show copy)" "0+8192=disk:$((START + 1))"
}

test_testdisk_finds_the_HPA() {
	local profile

	need_programs testdisk
	big_drive 100000 max_sectors 90000
	for profile in generic ibm-dbca; do
		reload max_sectors 90000 profile $profile
		rm -f testdisk.log
		testdisk /log /debug /list "$DEV"
		expect_in "$(tr -s ' ' < testdisk.log)" "user_max 90000 sectors" \
			"native_max 100000 sectors" "Host Protected Area (HPA) present"
	done
}

# reported_disk VISIBLE NATIVE [OPTION...]: a sparse one, with a stored cap
reported_disk() {
	make_loop 16
	META=$LOOP
	big_drive "$2" metadata "$META" 0 "${@:3}"
	sectors fill "$DISK" $((START + $2 - 8)) 8
	report_of hdparm -N "p$1" $YES
	msg reset power
	expect_in "$(report_of hdparm -N)" "max sectors = $1/$2, HPA is enabled"
	size_is "$1"
}

last_sectors_are_back() {
	expect "$(sectors show "$DEV" $((N - 8)) 8)" "$((N - 8))+8=disk:$((START + N - 8))"
}

test_reported_RAID_member_clipped_by_a_BIOS() {
	reported_disk 293044655 293046768
	report_of hdparm -N p293046768
	dmsetup remove --retry "$NAME"
	drive metadata "$META" 0
	last_sectors_are_back
}

test_reported_laptop_recovery_area() {
	reported_disk 71711733 78140160 profile ibm-60gxp
	report_of hdparm -N 78140160
	last_sectors_are_back
	sg_reset --bus "$DEV"
	size_is 71711733
}

test_reported_wiper_test_on_4_TB() {
	reported_disk 7814037160 7814037168
	blkdiscard -f --offset $((7814037000 * 512)) "$DEV"
	expect_in "$(report_of sg_readcap)" "logical blocks=7814037160"
	report_of hdparm -N 7814037168
	last_sectors_are_back
}

test_reported_GPT_disk_clipped_after_partitioning() {
	need_programs sfdisk
	big_drive 100000
	sfdisk -q --no-reread --no-tell-kernel --label gpt "$DEV" <<- END
		label-id: BC0BADDC-1593-48A1-9CD4-601E1C5CEC5E
		2048,10000
	END
	report_of hdparm -N p97887 $YES
	expect_in "$(sfdisk --list "$DEV" 2>&1)" "GPT PMBR size mismatch"
	report_of hdparm -N 100000
	expect_in "$(report_of sfdisk --list)" "Disklabel type: gpt"
	prints_nothing eval "sfdisk --list ${DEV@Q} > /dev/null"
}

run_tests
