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

# expect ACTUAL EXPECTED
expect() {
	[[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

# expect_in TEXT PART...
expect_in() {
	local part

	for part in "${@:2}"; do
		[[ $1 == *"$part"* ]] || fail "'$part' is not in: $1"
	done
}

# fails_with TEXT COMMAND...
fails_with() {
	local output

	! output=$("${@:2}" 2>&1) || fail "succeeded: ${*:2}"
	expect_in "$output" "$1"
}
