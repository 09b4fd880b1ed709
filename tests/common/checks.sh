# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Assertions, and what a case needs.

EINVAL="Invalid argument" EIO="Input/output error" EBUSY="Device or resource busy"

# Not kselftest's 4, with which hpactl says that a drive is in use
SKIP=77

fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*" >&2
	exit $SKIP
}

need_programs() {
	local program

	for program; do
		command -v "$program" > /dev/null || skip "needs $program"
	done
}

need_module() {
	modprobe "$@" || skip "needs the module $1"
}

# A command that fails inside "$(...)" leaves an empty argument, and does not end the case. So
# none of these checks takes an empty text for what it expects.

# expect ACTUAL EXPECTED
expect() {
	[[ $# == 2 && $2 ]] || fail "expect needs two values, the second not empty: ${*@Q}"
	[[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

# expect_in TEXT PART...
expect_in() {
	local part

	(($# > 1)) || fail "expect_in has no text to look for in: $1"
	for part in "${@:2}"; do
		[[ $part ]] || fail "expect_in has an empty text to look for in: $1"
		[[ $1 == *"$part"* ]] || fail "'$part' is not in: $1"
	done
}

# fails_with TEXT COMMAND...
fails_with() {
	local output

	[[ $1 ]] || fail "fails_with has no text to expect from: ${*:2}"
	! output=$("${@:2}" 2>&1) || fail "succeeded: ${*:2}"
	expect_in "$output" "$1"
}

# prints_nothing COMMAND...: it succeeds, with no output and no error message.
prints_nothing() {
	local output

	(($#)) || fail "prints_nothing has no command"
	output=$("$@" 2>&1) || fail "status $? from '$*': $output"
	[[ -z $output ]] || fail "'$*' printed: $output"
}
