#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The table's flag page_writes: a write that the image has no room for is an error.
#
# Kernels: all
# Needs: sg_dd

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# A sparse image with room for two pages, under a drive that starts inside a page
nearly_full_drive() {
	START=3
	mount_on tmpfs tmpfs -o size=8k
	truncate -s $(((N + 8) * 512)) mnt/image
	DISK=$(losetup -f --show mnt/image)
	at_exit losetup -d "$DISK"
	drive page_writes "$@"
}

# is_refused TEXT COMMAND...: it writes 16 sectors from 0, which touch three pages.
is_refused() {
	fallocate -p -l 1M mnt/image
	fails_with "$@"
}

test_a_write_that_loses_its_last_sectors_fails_by_every_route() {
	nearly_full_drive
	truncate -s 8k stamps
	sectors -b write stamps
	is_refused "write of" sectors write "$DEV" 0 16
	is_refused "fsync failed" dd if=stamps of="$DEV" bs=8k conv=fsync
	is_refused "sg_write failed" sg_dd if=stamps of="$DEV" blk_sgio=1 bs=512 count=16
	attach
	is_refused "$EIO" sectors write "$SD" 0 16
}

test_an_overwrite_that_runs_out_of_room_fails() {
	N=16
	nearly_full_drive features sanitize
	msg sanitize_overwrite 0x01020304
	wait_until has_status erasing=none
	status_has sanitize=failed
}

test_writes_land_as_without_the_flag() {
	START=3
	drive page_writes max_sectors "$R"
	all_three_maps
	truncate -s 32k stamps
	sectors -b write stamps
	sectors fill "$DISK"
	sg_dd if=stamps of="$DEV" blk_sgio=1 bs=512 count=64
	disk_changed "$START+64=host:0"
}

run_tests
