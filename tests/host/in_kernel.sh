#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The target as a part of the debug kernel's tree: as a module, and built in. KUnit passes in
# both, and so does the kernel's own "make kselftest" for two of the files.
#
# Kernels: debug

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tools/guest/in-tree.sh
. "$TOP/tools/guest/in-tree.sh"

# suites_pass RUN_OPTION...: each suite in tests/rules has run in that guest, and no case failed
# or was skipped.
suites_pass() {
	local suites passed

	suites=$(cat "$TOP"/tests/rules/*.c | grep -cE '^(RULES_SUITE|kunit_test_suite)\(')
	"$TOP/tools/guest/run" -a kunit.enable=1 "$@" \
		sh -c 'cat /sys/kernel/debug/kunit/dm-hpa-offset*/results' &> "$work/output" || return
	passed=$(grep -c '^ok ' "$work/output")
	echo "# $passed of $suites suites passed, with $(grep -c '^        ok ' "$work/output") cases"
	((suites && passed == suites)) && ! grep -qE 'not ok |# SKIP' "$work/output"
}

# From a copy of the debug kernel's objects, so that little is compiled again. objtool is, since
# its build names its folder, and every object would then be out of date.
build_in() {
	if [[ ! -e $built_in/copied ]]; then
		rm -rf "$built_in" && cp -aT "$kernel/build" "$built_in" &&
			make_kernel "$built_in" prepare &&
			find "$built_in/tools" -exec touch -r "$kernel/build/tools/objtool/objtool" {} + &&
			touch "$built_in/copied" || return
	fi
	build_with_target "$built_in" y BLK_DEV_DM SCSI ATA
}

links_in() {
	(with_tree build_in) &> "$work/output" &&
		prints 2 grep -cE '/(dm|sata)_hpa_offset.ko$' "$built_in/modules.builtin"
}

# kselftests_pass BUILD_DIR RUN_ARG...: built here, since a guest is slow at that
kselftests_pass() {
	local make=(make_kernel "$1" TARGETS=dm-hpa-offset TESTS="ioctl metadata")

	"${make[@]}" FORCE_TARGETS=1 kselftest-all &> "$work/output" &&
		"$TOP/tools/guest/run" -n "${@:2}" make -s -C "$(fetch tree)" O="$1" "${make[@]:2}" \
			kselftest &> "$work/output" &&
		! grep -qE 'not ok |# SKIP' "$work/output" &&
		[[ $(grep -c '^ok .* selftests: dm-hpa-offset/dm: ' "$work/output") == 2 ]]
}

use_tools
kernel=$(fetch kernel debug)
built_in=$BUILD/built-in-${kernel##*-}
# Not by the guests of "make kselftest": they would wait for the tree, which this then holds.
module=$("$TOP/tools/guest/prepare" debug)

echo 1..5
check "as a module, KUnit passes" suites_pass -k debug
check "as a module, make kselftest passes" \
	with_tree kselftests_pass "$kernel/build" -k debug env HPA_MODULE="$module"
check "both modules can be built in" links_in
check "built in, KUnit passes" suites_pass -n -k "$built_in"
check "built in, make kselftest passes" with_tree kselftests_pass "$built_in" -k "$built_in"
