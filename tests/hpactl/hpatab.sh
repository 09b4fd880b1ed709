#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl start and stop, with hpatab as people type it.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_start_creates_what_the_table_lists() {
	hpactl_drive --hide 4M
	hpactl remove "$NAME"
	cat > hpatab << END
# A comment, and two bad lines before a good one
$NAME-a $PWD/absent
$NAME-b $PWD/my\\040disk.img fast
$NAME $PWD/my\\040disk.img profile=ibm-dbca,split-at-wrap
END
	exits 1 "2 of the devices" start hpatab
	status_has max_sectors=24576 profile=ibm-dbca
	sed -i 2,3d hpatab
	hpactl start hpatab
}

blank_disk() {
	truncate -s 16M disk
	at_exit hpactl remove "$NAME"
}

# tab TEXT: as printf takes it, with NAME for each @
tab() {
	printf %b "${1//@/$NAME}" > hpatab
}

# Slow
test_read_only_is_never_lost() {
	local text

	blank_disk
	for text in '@ disk read-only' '@ disk profile=wd-hc310, read-only\n' \
		'@\tdisk\tprofile=wd-hc310  ro\n' '# Windows\r\n\r\n@ disk read-only\r\n' \
		'# Classic Mac OS\r@ disk ro\r' '\xef\xbb\xbf@ disk readonly\n' \
		'  @ disk defaults,ro,nofail 0 0\n' '@ disk none ro # rw, they said\n' \
		'@ d\\151sk ,ro,\n'; do
		tab "$text"
		quietly start hpatab
		expect "$text: $(blockdev --getro "$DEV")" "$text: 1"
		quietly stop hpatab
		[[ ! -e $DEV ]]
	done
	tab '@ disk # ro\n'
	quietly start hpatab
	expect "$(blockdev --getro "$DEV")" 0
}

# Slow
test_bad_line_is_refused_by_its_number() {
	local text

	blank_disk
	for text in "disk ro fast=bad option 'fast'" "disk Read-Only=bad option" "#=no image" \
		"disk ro#=bad option" "disk ro,rw=both" "my disk=\\040" "disk force=bad option" \
		"disk profile=bad option" "absent=No such file" "caf\xe9=not in UTF-8"; do
		tab "# One\r\n\n@ ${text%=*}\n"
		exits 1 "hpatab, line 3: " start hpatab
		exits 1 "${text##*=}" start hpatab
		[[ ! -e $DEV ]]
	done

	tab '@ disk ro\n\n@ disk\n'
	exits 1 "line 3: the name '$NAME' is repeated from line 1" start hpatab
	expect "$(blockdev --getro "$DEV")" 1
}

test_UTF_16_is_named_as_the_cause() {
	local encoding

	blank_disk
	for encoding in UTF-16 UTF-16LE UTF-16BE; do
		echo "$NAME disk ro" | iconv -t $encoding > hpatab
		exits 1 UTF-16 start hpatab
	done
	tab '@ disk\0 ro\n'
	exits 1 "not a text file" start hpatab
	[[ ! -e $DEV ]]
}

test_nofail_passes_over_only_what_is_absent() {
	blank_disk
	tab '@-a absent nofail\n@-b LABEL=hpa-absent nofail\n@ disk\n'
	exits 0 "line 2: cannot find 'LABEL=hpa-absent'" start hpatab
	size_is 32768
	tab '@-a disk nofail\n'
	exits 1 "in use" start hpatab
}

# Slow
test_disk_is_found_by_its_tags() {
	local spec uuid=11111111-2222-4333-8444-555555555555

	truncate -s 16M disk
	label disk gpt "start=2048, size=8192, uuid=${uuid//1/a}"
	LOOP=$(losetup -fP --show disk)
	at_exit losetup -d "$LOOP"
	partx -u "$LOOP"
	mkfs.ext4 -q -U $uuid -L "hpa test" "${LOOP}p1"
	at_exit hpactl remove "$NAME"
	for spec in UUID=$uuid PARTUUID=${uuid//1/a} 'LABEL=hpa\\040test' "UUID=\"$uuid\""; do
		hpactl stop <(echo "$NAME")
		tab "@ $spec ro\n"
		quietly start hpatab
		exits 0 "Disk: ${LOOP}p1, read-only" status "$NAME"
	done
	tab "@-2 UUID=$uuid ro\n"
	exits 1 "line 1" start hpatab
	[[ ! -e $DEV-2 ]]
}

test_options_of_create_and_stop_in_reverse() {
	need_programs qemu-img jq
	qemu-img create -q -f qcow2 disk 16M
	tab "@ disk format=qcow2,sector-size=4096 self-contained partitions\n@-top $DEV metadata=state\n"
	at_exit hpactl stop "$PWD/hpatab"
	quietly start hpatab
	expect "$(hpactl status "$NAME" --json |
		jq -c '[.format, .block_bytes, .self_contained, .partitions]')" '["qcow2",4096,true,true]'

	DEV=$DEV-top keep_open
	exits 4 "2 of the devices" stop hpatab
	let_go
	quietly stop hpatab
	[[ ! -e $DEV ]]
	quietly stop hpatab
}

# Slow
test_memory_grows_only_with_the_file() {
	awk 'BEGIN { while (i++ < 1000) print "one-name-on-each-line kernel: hello" }' > log
	awk 'BEGIN { printf "a /absent "; while (i++ < 20000) printf "features=dco,"; print "" }' > line
	ulimit -v 100000
	exits 1 "cannot find '/absent'" start line
	hpactl stop log
}

run_tests
