#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A hidden system and a saved copy share the hidden area, and neither overwrites the other.
# decisions/room.c has more of what the area can hold.
#
# Kernels: first
# Needs: hpactl jq

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# A drive with 3 MiB hidden, of which a copy takes 600 KiB
roomy_drive() {
	make_system factory 600
	cp factory "$IMAGE"
	hpactl_drive --append 3M
}

# The file "system", of 2 MiB. Nothing in it tells how long it is, and it ends blank.
unknown_system() {
	truncate -s 2M system
	sectors -b write system 0 8
}

has_system() {
	cmp -n 2M system "$IMAGE" 0 9M
}

test_a_system_is_kept_as_far_as_it_was_imported() {
	roomy_drive
	unknown_system
	hpactl import "$NAME" system
	hpactl remove "$NAME"
	hpactl_drive
	expect "$(hpactl status "$NAME" --json | jq .system_bytes)" $((2 << 20))
	hpactl save "$NAME"
	hpactl save "$NAME" --force
	has_system

	make_system large 1100
	hpactl import "$NAME" large --area user --force
	refuses 5 "Add --replace-all" save "$NAME" --force
	hpactl save "$NAME" --replace-all
	expect "$(saved offset)" 0
	hpactl restore "$NAME" --force
	user_area_is large
}

test_the_size_of_a_system_can_be_given_and_is_then_remembered() {
	roomy_drive
	unknown_system
	dd if=system of="$IMAGE" bs=1M seek=9 conv=notrunc status=none
	refuses 5 "--system-size" save "$NAME"
	hpactl save "$NAME" --system-size 2M
	hpactl save "$NAME" --force
	has_system
}

test_an_import_that_has_not_ended_leaves_the_room_as_it_was() {
	roomy_drive
	unknown_system
	sectors -b write system 2048 8
	hpactl import "$NAME" system

	# This one learns only at the end of the area that its pipe is too long.
	truncate -s 4M system
	exits 5 "does not fit" import "$NAME" <(cat system) --force
	refuses 5 "has not ended" save "$NAME"

	truncate -s 2M system
	head -c 512 system | hpactl import "$NAME" - --force
	expect "$(hpactl status "$NAME" --json | jq .system_bytes)" $((2 << 20))
	hpactl save "$NAME"
	has_system
}

test_an_import_takes_the_place_of_a_copy_only_with_force() {
	roomy_drive
	unknown_system
	hpactl import "$NAME" system
	hpactl save "$NAME"
	hpactl import "$NAME" system --force
	hpactl check "$NAME"

	truncate -s 2049k system
	refuses 5 "would overwrite the saved copy" import "$NAME" system
	hpactl import "$NAME" system --force
	refuses 3 "has no saved copy" check "$NAME"
	hpactl save "$NAME"
	cmp -n 2049k system "$IMAGE" 0 9M
}

test_the_hidden_system_cannot_reach_the_copy() {
	roomy_drive
	unknown_system
	hpactl import "$NAME" system
	hpactl save "$NAME"
	hpactl vm "$NAME" --recovery
	size_is 4096
	sectors write "$DEV"
	hpactl vm "$NAME" --recovery --whole-disk
	size_is 24576
	hpactl vm "$NAME"
	hpactl check "$NAME"
}

test_the_copy_outlasts_a_repair_of_the_raw_disk_s_GPT() {
	local place

	need_programs fdisk
	for place in --metadata=state --self-contained; do
		rm -f "$IMAGE"*
		truncate -s 16M "$IMAGE"
		label "$IMAGE" gpt ,4M
		hpactl_drive --hide 4M --force $place
		sectors write "$DEV" 2048 8
		hpactl save "$NAME"
		sectors fill "$DEV" 2048 8
		hpactl remove "$NAME"

		echo w | fdisk "$IMAGE"
		expect "$(tail -c 512 "$IMAGE" | head -c 8)" "EFI PART"
		hpactl_drive $place
		hpactl restore "$NAME" --force
		expect "$(sectors show "$DEV" 2048 8)" 2048+8=host:2048
		hpactl remove "$NAME"
	done
}

test_a_copy_tells_where_the_cap_of_a_lost_state_was() {
	saved_drive
	hpactl remove "$NAME"
	rm "$IMAGE.hpa"
	refuses 5 "ends with a saved copy" create "$NAME" "$IMAGE" --append 1M
	is_cured "ends with a saved copy" create "$NAME" "$IMAGE"
	size_is 18432
	hpactl check "$NAME"
}

run_tests
