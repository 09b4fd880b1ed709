#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl boot, under SeaBIOS. boot_more.sh has the slower cases.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# Slow
test_only_the_console_can_restore_or_start_the_hidden_system() {
	menu_drive --exclusive-switch
	restore_story
}

test_refusals_name_their_cause() {
	local program

	menu_drive
	exits 1 "cannot find the program 'no-qemu'" boot "$NAME" -- no-qemu
	exits 2 "-snapshot would not cover" boot "$NAME" -- true -snapshot
	exits 2 "in place of the menu" boot "$NAME" -- true --kernel linux
	mkdir bin
	ln -s "$(type -P hpactl)" "$(type -P true)" bin
	for program in grub-mkrescue xorriso; do
		PATH=$PWD/bin exits 1 "needs $program, which is not installed" boot "$NAME" -- true
		ln -s "$(type -P $program)" bin
	done
	hpactl freeze "$NAME"
	exits 3 "is frozen" boot "$NAME" -- true
}

run_tests
