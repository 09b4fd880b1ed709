# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Cases that run on the host. What a failed one left in $work/output is shown.

# shellcheck source=tools/guest/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../tools/guest/lib.sh"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
count=0

# check TITLE COMMAND...
check() {
	"${@:2}" || { sed 's/^/# /' "$work/output"; printf 'not '; }
	echo "ok $((++count)) $1"
}

# prints TEXT COMMAND...: it succeeds, and prints just that.
prints() {
	("${@:2}") &> "$work/output" && [[ $(< "$work/output") == "$1" ]]
}

# fails_saying TEXT COMMAND...
fails_saying() {
	! ("${@:2}") &> "$work/output" && [[ $1 && $(< "$work/output") == *"$1"* ]]
}
