# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# How the stories are told: each command, and then what it really prints.

set -euo pipefail

chapter() {
	printf '\n== %s\n' "$*"
}

# show LINE: run a command line that has to succeed.
show() {
	echo "# $1"
	eval "$1"
}

# show_refused LINE: run one that has to fail.
show_refused() {
	if show "$1"; then
		echo "That should have failed." >&2
		exit 1
	fi
}
