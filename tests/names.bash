# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Which tests a name in T= stands for. Helpers share some of these names, and do not count.

# Print each test as FOLDER/NAME. The fuzzers run as one.
all_tests() {
	(cd "$TOP/tests" && printf '%s\n' {ata,dm,sata,hpactl,stress,host}/*.sh {unit,decisions}/*.c \
		fuzz/fuzz) | sed 's/\..*//'
}

# files_named NAME: print the test of that name, or else the tests in that folder.
files_named() {
	all_tests | awk -F / -v file="${1%.*}" -v folder="${1%/}" '
		$2 == file { as_file = $2 "\n" }
		$1 == folder { in_folder = in_folder $2 "\n" }
		END { printf "%s", as_file ? as_file : in_folder; exit !(as_file || in_folder) }' ||
		die "there is no test '$1'"
}
