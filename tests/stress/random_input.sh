#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Seeded random tables and messages.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_random_tables_and_messages_change_nothing_when_refused() {
	local accepted

	make_disk
	dd if=/dev/zero of="$DISK" count="$START" oflag=direct
	drive max_sectors "$R" features dco,security
	accepted=$(babble "$NAME" "$DISK" "${HPA_SEED:-1}" 4000)
	echo "note: of 3000 messages and 1000 tables, ${accepted/ / and } were accepted"
	((${accepted% *} > 300 && ${accepted#* } > 30))
	disk_changed "0+$START=zero"
}

run_tests
