#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The names that T= takes, and the cases that a run takes from a file.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tests/names.bash
. "$TOP/tests/names.bash"
# shellcheck source=tests/common/cases.sh
. "$TOP/tests/common/cases.sh"

# is_folder NAME
is_folder() {
	prints "$(basename -s .sh "$TOP/tests/${1%/}"/*.sh)" files_named "$1"
}

# takes CASES QUICK PATTERN
takes() {
	printf '%s\n' '# Slow' 'test_a() {' '}' 'test_b() {' '}' 'helper() {' '}' \
		'# Slow disks are slow.' 'test_c() {' '}' > "$work/f"
	HPA_QUICK=$2 HPA_CASE=$3 prints "${1// /$'\n'}" cases_of "$work/f"
}

echo 1..11
check "a file is found in its folder" prints offset files_named offset.sh
check "a header's name does not hide a folder" is_folder dm
check "a helper's name does not hide a folder" is_folder hpactl
check "a file comes before a folder" prints sata files_named sata
check "a slash means the folder" is_folder sata/
check "a helper is not a test" fails_saying "there is no test 'drive'" files_named drive
check "nor is a folder of other scripts" fails_saying "no test 'install'" files_named install
check "no two tests have one name" prints "" eval 'all_tests | cut -d / -f 2 | sort | uniq -d'
check "a run takes every case" takes "f:test_a f:test_b f:test_c" "" ""
check "a quick run leaves out just the slow ones" takes "f:test_b f:test_c" 1 ""
check "a slow case can be named" takes f:test_a "" _a
