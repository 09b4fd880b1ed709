#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The names that T= takes.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tests/names.bash
. "$TOP/tests/names.bash"

# is_folder NAME
is_folder() {
	prints "$(basename -s .sh "$TOP/tests/${1%/}"/*.sh)" files_named "$1"
}

echo 1..8
check "a file is found in its folder" prints offset files_named offset.sh
check "a header's name does not hide a folder" is_folder dm
check "a helper's name does not hide a folder" is_folder hpactl
check "a file comes before a folder" prints sata files_named sata
check "a slash means the folder" is_folder sata/
check "a helper is not a test" fails_saying "there is no test 'drive'" files_named drive
check "nor is a folder of other scripts" fails_saying "no test 'install'" files_named install
check "no two tests have one name" prints "" eval 'all_tests | cut -d / -f 2 | sort | uniq -d'
