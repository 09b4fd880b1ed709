#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A kernel's warning fails the run, even when no case is running.
#
#   warnings.sh KERNEL
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

LOCKDEP='[ 1.0] WARNING: possible circular locking dependency detected'
LOST='[ 1.0] Buffer I/O error on dev sdb, logical block 2, lost async page write'
DIRTY='[ 1.0] WARNING: CPU: 1 PID: 9 at fs/buffer.c:1181 mark_buffer_dirty+0x26b/0x2d0'
COMMIT=($'[ 1.0]  <TASK>\r' "[ 1.0]  __block_commit_write+0x14c/0x1e0")

# verdict LINE...
verdict() {
	printf '%s\n' "$@" | awk -f "$TOP/tools/guest/warnings.awk" > /dev/null && echo warned ||
		echo clean
}

echo 1..9
check "a warning outside any case fails a guest whose command succeeded" \
	fails_saying "the guest's kernel warned" env HPA_STRICT=1 "$TOP/tools/guest/run" -d -k "$1" \
	sh -c 'echo "<4>WARNING: from a test" > /dev/kmsg'
check "lockdep's report on vhost-scsi is passed over" \
	prints clean verdict "$LOCKDEP" configfs_depend_item vhost_scsi_port_link "</TASK>"
check "but not if our module is in it" prints warned verdict "$LOCKDEP" configfs_depend_item \
	vhost_scsi_port_link "[dm_hpa_offset]" "</TASK>"
check "nor a warning after it" prints warned verdict "$LOCKDEP" configfs_depend_item \
	vhost_scsi_port_link "</TASK>" "4,7,9,-;BUG: any"
check "a buffered write that meets a failed writeback is passed over" \
	prints clean verdict "$LOST" "$DIRTY" "${COMMIT[@]}" "</TASK>"
check "also as newer kernels report it in /dev/kmsg" prints clean verdict "$LOST" \
	"4,7,9,-;WARNING: fs/buffer.c:1011 at mark_buffer_dirty+0xa9/0xb0, CPU#0: race/154" \
	"4,8,9,-; <TASK>" "4,9,9,-; block_commit_write+0x65/0xd0" "4,10,9,-; </TASK>"
check "but not if no write was lost" prints warned verdict "$DIRTY" "${COMMIT[@]}" "</TASK>"
check "nor from another caller" prints warned verdict "$LOST" "$DIRTY" "[ 1.0]  <TASK>" \
	"[ 1.0]  ? __block_commit_write+0x14c/0x1e0" "[ 1.0]  ext4_commit_super+0x1/0x2" "</TASK>"
check "nor with our module in it" \
	prints warned verdict "$LOST" "$DIRTY" "${COMMIT[@]}" "[sata_hpa_offset]" "</TASK>"
