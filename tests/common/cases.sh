# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Choosing the cases of a file.

# cases_of FILE: print them as FILE:FUNCTION. HPA_CASE is a regular expression for those. HPA_QUICK
# leaves out each case that has the line "# Slow" just above it.
cases_of() {
	awk -F '(' -v file="${1##*/}" -v quick="${HPA_QUICK-}" '
		/^test_.*\(\) \{$/ && !(quick && slow) { print file ":" $1 }
		{ slow = $0 == "# Slow" }' "$1" | grep -E "${HPA_CASE-}"
}
