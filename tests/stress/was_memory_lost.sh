#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What the other tests leaked. Only for a kernel with kmemleak.
#
# Kernels: debug
# Order: after each guest's other files

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_kmemleak_finds_nothing() {
	local knob=/sys/kernel/debug/kmemleak

	need_guest "would report the leaks of the whole machine"
	[[ -e $knob ]] || skip "needs kmemleak, and debugfs"
	# An object is reported once it is five seconds old and two scans have missed it.
	sleep 5
	echo scan > $knob
	echo scan > $knob
	prints_nothing cat $knob
}

run_tests
