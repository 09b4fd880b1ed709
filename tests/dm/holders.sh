#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A file system whose holder is not its superblock: rule 20.
#
# Kernels: 6.9 or later

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

PARAMETERS=/sys/module/fake_holder/parameters

# fake_holder [PARAMETER...]
fake_holder() {
	drive
	insmod "$HERE/fake-holder.ko" "path=$DEV" "$@"
	at_exit rmmod fake_holder
}

was_frozen_and_thawed() {
	expect "$(< $PARAMETERS/freezes) $(< $PARAMETERS/thaws)" "$1 $2"
}

test_rule_20_unknown_holder_is_frozen_and_thawed() {
	fake_holder
	set_max "$R"
	was_frozen_and_thawed 1 1
	size_is "$R"
}

test_rule_20_holder_that_looks_like_a_superblock_is_not_used_as_one() {
	fake_holder type=ext4
	set_max "$R"
	was_frozen_and_thawed 1 1
	size_is "$R"
}

test_rule_20_cap_stays_if_the_holder_cannot_freeze() {
	fake_holder freeze_errno=5
	aborts writeback-failed set_max "$R"
	was_frozen_and_thawed 1 0
	size_is "$N"
}

# Linux 6.12 gives EINVAL for a file system that is in the last steps of its unmount.
test_rule_20_cap_is_lowered_if_the_holder_has_nothing_left_to_freeze() {
	fake_holder freeze_errno=22
	set_max "$R"
	was_frozen_and_thawed 1 0
	size_is "$R"
}

run_tests
