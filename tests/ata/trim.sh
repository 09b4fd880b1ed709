#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# TRIM (rule 61).
#
# Kernels: all
# Needs: hdparm sg_raw blkdiscard

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

trim() {
	hdparm --please-destroy-my-drive --trim-sector-ranges "${@:2}" "$1"
}

# raw_trim DEVICE LBA:COUNT...: hdparm would check them against the size that it knows.
raw_trim() {
	local range shift

	for range in "${@:2}"; do
		for shift in 0 8 16 24 32 40 48 56; do
			printf '\\x%02x' $(((${range#*:} << 48 | ${range%:*}) >> shift & 255))
		done
	done > escapes
	printf %b "$(< escapes)" > ranges
	truncate -s 512 ranges
	ata "$1" dma-out 06 1 1 0 -s 512 -i ranges
}

stays_in_the_map() {
	says "TRIM supported (limit 1 block) * Deterministic read ZEROs" hdparm -I "$IT"
	trim "$IT" 8:4 $((R - 2)):2
	disk_changed "$((START + 8))+4=zero $((START + R - 2))+2=zero"
	sectors fill "$DISK"

	# One range that is refused stops them all.
	says "error=0x4 " raw_trim "$IT" 8:4 $((R - 2)):3
	says "error=0x4 " raw_trim "$IT" 8:4 $((0xffffffffffff)):2
	status_has reason=past-max
	disk_is_untouched
}

test_it_stays_below_the_cap() {
	on_both stays_in_the_map features trim max_sectors "$R"
}

test_it_follows_offset_mode_and_the_wrap_point() {
	drive features trim max_sectors "$R"
	msg enable_offset
	set_max_ext "$N"
	says "error=0x4 " raw_trim "$DEV" $((P - 1)):2
	status_has reason=across-wrap
	trim "$DEV" 3:2 $((P + 7)):1
	disk_changed "$((START + 7))+1=zero $((START + R + 3))+2=zero"

	sectors fill "$DISK"
	reload features trim max_sectors "$R" split_at_wrap
	trim "$DEV" $((P - 1)):3
	disk_changed "$START+2=zero $((START + N - 1))+1=zero"
}

test_the_SATA_disk_discards_but_not_past_a_cap_that_it_does_not_know_of() {
	drive features trim
	attach
	keep_open
	sectors -b show "$DEV" > /dev/null
	blkdiscard -f -o 8k -l 12k "$SD"
	expect "$(sectors -b show "$DEV" 16 24)" 16+24=zero

	set_max_ext "$R"
	fails_with "BLKDISCARD" blkdiscard -f -o $(((R - 8) * 512)) -l 8k "$SD"
	status_has max_sectors="$R" reason=past-max
	disk_changed "$((START + 16))+24=zero"
}

test_its_ranges_count_blocks_of_4096_bytes() {
	make_disk -b 4096
	drive features trim
	attach
	raw_trim "$DEV" 2:1
	raw_trim "$SD" 4:2
	disk_changed "$((START + 16))+8=zero $((START + 32))+16=zero"
}

test_it_is_refused_as_a_write_is() {
	drive features trim,security bad_sectors 20-21 dead_sectors 30
	says "error=0x10 count=0x1 lba=0x00000000001e" raw_trim "$DEV" 28:4
	blockdev --setro "$DEV"
	says "error=0x4 " raw_trim "$DEV" 8:4
	status_has reason=read-only
	blockdev --setrw "$DEV"
	msg security_password 01
	msg reset power
	says "error=0x4 " raw_trim "$DEV" 8:4
	status_has reason=security-locked
	disk_is_untouched

	msg security_unlock 01
	raw_trim "$DEV" 0:0 20:1
	status_has bad_sectors=1
	disk_changed "$((START + 20))+1=zero"
}

test_a_lower_cap_waits_for_one_that_is_under_way() {
	held_drive features trim
	make_dm "$NAME-counted" "0 $((N + 2 * START)) linear $DEV-held 0"
	dmsetup remove --retry "$NAME"
	DISK=$DEV-counted drive features trim
	at_exit dmsetup remove --retry "$NAME"
	hold "$NAME-held"
	raw_trim "$DEV" "$R":8 &
	wait_until is_writing "$DEV-counted"
	msg read_native_max_ext
	dmsetup message "$NAME" 0 set_max_ext $((R - 1)) &
	wait_until has_status max_sectors="$R"
	waits_in_ioctl $! "$DM_MESSAGE"
	dmsetup resume "$NAME-held"
	wait $!
	disk_changed "$((START + R))+8=zero"
}

run_tests
