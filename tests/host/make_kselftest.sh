#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# "make kselftest", with a guest as the user's machine. This runs on the host, and again as the
# guest's program.
#
#   make_kselftest.sh KERNEL
#
# Kernels: test-all

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

KSELFTEST_COMMAND=(make -s -C "$TOP" kselftest)

passes() {
	"${KSELFTEST_COMMAND[@]}" T="ioctl metadata" &> "$work/output" &&
		[[ $(tail -n 1 "$work/output") =~ ^[1-9][0-9]+\ passed,\ 0\ failed,\ 0\ skipped$ ]]
}

in_guest() {
	use_tools
	echo 1..4
	check "the tests are built, and pass" passes
	check "a test that fails is counted, and fails the run" \
		fails_saying "0 passed, 1 failed" env HPA_CASE=none "${KSELFTEST_COMMAND[@]}" T=ioctl
	check "an unknown test is refused" \
		fails_saying "no test 'none'" "${KSELFTEST_COMMAND[@]}" T=none
	"$TOOLS/usr/sbin/rmmod" dm_hpa_offset
	check "without the module, it says how to get one" \
		fails_saying "run 'make install' first" "${KSELFTEST_COMMAND[@]}"
}

if [[ $1 == in_guest ]]; then
	in_guest
	exit
fi

use_tools
need gcc /usr/include/stdio.h
fetch source > /dev/null
# The user would have the compiler that built the kernel.
! is_debian_kernel "$1" || PATH+=:$TOOLS/compilers
"$TOP/tools/guest/run" -k "$1" env HPA_CACHE="$CACHE" "$(realpath "$0")" in_guest
