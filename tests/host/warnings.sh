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

# verdict LINE...
verdict() {
	printf '%s\n' "$@" | awk -f "$TOP/tools/guest/warnings.awk" > /dev/null && echo warned ||
		echo clean
}

echo 1..4
check "a warning outside any case fails a guest whose command succeeded" \
	fails_saying "the guest's kernel warned" env HPA_STRICT=1 "$TOP/tools/guest/run" -d -k "$1" \
	sh -c 'echo "<4>WARNING: from a test" > /dev/kmsg'
check "lockdep's report on vhost-scsi is passed over" \
	prints clean verdict "$LOCKDEP" configfs_depend_item vhost_scsi_port_link "</TASK>"
check "but not if our module is in it" prints warned verdict "$LOCKDEP" configfs_depend_item \
	vhost_scsi_port_link "[dm_hpa_offset]" "</TASK>"
check "nor a warning after it" prints warned verdict "$LOCKDEP" configfs_depend_item \
	vhost_scsi_port_link "</TASK>" "4,7,9,-;BUG: any"
