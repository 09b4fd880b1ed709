#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The assertions of the kselftests: none of them passes because its command has failed.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tests/common/checks.sh
. "$TOP/tests/common/checks.sh"
# shellcheck source=tests/common/clients.sh
. "$TOP/tests/common/clients.sh"

# ends STATUS OUTPUT [ERROR]
ends() {
	printf %s "$2"
	printf %s "${3-}" >&2
	return "$1"
}

passes() {
	prints "" "$@"
}

echo 1..22
check "expect takes equal values" passes expect "a b" "a b"
check "but not others" fails_saying "got 'a', expected '*'" expect a "*"
check "nor an empty value" fails_saying "not empty" expect "$(false)" ""
check "nor two commands that have both failed" fails_saying "not empty" expect "$(false)" "$(false)"
check "nor a value that was split into words" fails_saying "two values" expect a a b

check "expect_in finds each part" passes expect_in "a b c" a "b c"
check "but not a missing one" fails_saying "'d' is not in" expect_in "a b c" a d
check "nor an empty one" fails_saying "empty text" expect_in "a b c" a ""
check "nor an empty list" fails_saying "no text" expect_in "a b c"

check "fails_with takes a failure with its text" passes fails_with busy ends 1 "" "it is busy"
check "but not a success" fails_saying succeeded fails_with busy ends 0 busy
check "nor another failure" fails_saying "is not in" fails_with busy ends 1 "" full
check "nor an empty text" fails_saying "no text" fails_with "" false

check "prints_nothing takes a silent success" passes prints_nothing true
check "but not a silent failure" fails_saying "status 3" prints_nothing ends 3 ""
check "nor output" fails_saying "printed: word" prints_nothing ends 0 word
check "nor an error message" fails_saying "printed: word" prints_nothing ends 0 "" word
check "nor a missing program" fails_saying "status 127" prints_nothing "$work/absent"
check "nor an empty command" fails_saying "no command" prints_nothing

check "warns_of_nothing takes output" passes warns_of_nothing ends 0 word
check "but not a warning" fails_saying "warned: word" warns_of_nothing ends 0 "" word
check "nor a silent failure" fails_saying "status 3" warns_of_nothing ends 3 ""
