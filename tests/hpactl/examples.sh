#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The console examples in the manual print what it says they do.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# Print a page's console blocks, without their indentation.
console_lines() {
	awk '
		/^```console/ { inside = "md"; next }
		/^\.\. code-block:: console/ { inside = "rst"; next }
		inside == "md" && /^```/ || inside == "rst" && /^[^ ]/ { inside = "" }
		inside == "rst" { sub(/^    /, "") }
		inside && NF' "$HERE/$1"
}

page_is_right() {
	local line

	need_guest "would use the names and files of the manual's examples"
	at_exit hpactl remove demo
	at_exit hpactl remove app
	console_lines "$1" > expected
	[[ -s expected ]]
	set +o pipefail
	while IFS= read -r line; do
		[[ $line == "# "* ]] || continue
		echo "$line"
		eval "${line#\# }" < /dev/null
	done < expected > actual
	diff -uB expected actual
}

test_README() {
	page_is_right README.md
}

test_page_of_the_audit() {
	page_is_right audit.rst
}

test_page_of_images() {
	need_programs qemu-img zstd blkdiscard
	page_is_right images.rst
}

test_page_of_the_target() {
	page_is_right hpa-offset.rst
}

test_recipes_for_disk_tools() {
	need_programs hdparm sg_reset smartctl
	page_is_right testing-disk-tools.rst
}

run_tests
