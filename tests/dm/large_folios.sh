#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A cap that ends on a page, but inside a large folio of the device's cache: rule 20.
# Writeback fills the part of a folio that is past the end with zeroes.
#
# Kernels: 6.15 or later

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# In sectors: the first folio, and a cap inside it
N=16384 FOLIO=256 CAP=128

# One buffered write makes one folio. The file system keeps it, since with 4096-byte sectors
# a mount does not change the block size.
mount_on_a_large_folio() {
	make_disk --sector-size 4096
	drive
	mkfs.ext2 -q -b 4096 "$DEV"
	dd if="$DEV" of=first bs=$((FOLIO * 512)) count=1 iflag=direct
	keep_open
	blockdev --flushbufs "$DEV"
	dd if=first of="$DEV" bs=$((FOLIO * 512)) conv=fsync
	mount_on "$DEV"
}

test_rule_20_folio_cut_by_the_cap_does_not_spoil_its_hidden_part() {
	drive
	keep_open
	sectors -b write "$DEV" 0 $FOLIO
	set_max $CAP
	sectors -b write "$DEV" 0 8
	sync "$DEV"
	set_max "$N"
	expect "$(sectors -b show "$DEV" 0 $FOLIO)" "0+$FOLIO=host:0"
	sectors -b write "$DEV" $CAP
	sync "$DEV"
	disk_changed "$START+$FOLIO=host:0"
}

test_rule_20_cap_does_not_cut_a_folio_that_a_file_system_holds() {
	mount_on_a_large_folio
	msg read_native_max
	in_use set_max $((CAP / 8 - 1))
	size_is "$N"

	echo kept > mnt/file
	umount mnt
	e2fsck -fn "$DEV"
	set_max $((CAP / 8))
	size_is $CAP
}

run_tests
