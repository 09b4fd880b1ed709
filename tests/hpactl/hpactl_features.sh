#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl with the feature sets and the quirks.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

stamped_image() {
	truncate -s 16M "$IMAGE"
	sectors -b fill "$IMAGE"
}

test_mistakes_are_named_and_leave_no_state() {
	stamped_image
	exits 2 "no feature 'opal'; choose from dco,amac" create "$NAME" "$IMAGE" --features dco,opal
	exits 2 "no quirk 'slow'" create "$NAME" "$IMAGE" --quirks slow
	exits 3 "amac cannot go with dco" create "$NAME" "$IMAGE" --features amac --dco 1M
	exits 2 "leaves no user area" create "$NAME" "$IMAGE" --dco 8M --hide 8M
	label "$IMAGE" dos 2048,24576
	exits 5 "would cut partition 1" create "$NAME" "$IMAGE" --dco 2M --hide 2M
	[[ ! -e $IMAGE.hpa ]]
}

test_an_overlay_is_drawn_remembered_and_never_copied_to() {
	stamped_image
	hpactl_drive --dco 4M --hide 4M
	expect_in "$(hpactl status "$NAME" | tr -s ' ')" "8 MiB of 16 MiB" "Features: dco" \
		"[==============================###############%%%%%%%%%%%%%%%]" \
		"% Overlay area 4 MiB 8192 sectors"
	hpactl remove "$NAME"
	exits 3 "run 'hpactl unhide' first" create "$NAME" "$IMAGE" --dco 2M --force

	hpactl_drive
	expect "$(hpactl status "$NAME" --json | jq -c '[.hidden_sectors, .overlay_sectors]')" \
		"[8192,8192]"
	exits 5 "does not fit" import "$NAME" - --force < /dev/zero
	hpactl unhide "$NAME"
	size_is 24576
	hpactl remove "$NAME"
	expect "$(sectors -b changed "$IMAGE")" 16384+8192=zero

	exits 5 "already has an overlay of 4 MiB" create "$NAME" "$IMAGE" --dco 2M
	hpactl_drive --dco 2M --force
	size_is 28672
}

test_an_overlay_moves_the_backup_GPT() {
	truncate -s 16M "$IMAGE"
	label "$IMAGE" gpt 2048,8192
	hpactl_drive --dco 4M --self-contained --force
	expect_in "$(sfdisk --verify "$DEV" 2>&1)" "No errors detected"
	hpactl remove "$NAME"
	hpactl_drive --read-only
	status_has features=dco max_sectors=22528
}

test_hide_unhide_and_copies_with_amac() {
	stamped_image
	hpactl_drive --features amac --hide 4M
	echo secret | hpactl import "$NAME" - --force
	hpactl export "$NAME" copy
	expect "$(head -n 1 copy)" secret
	exits 3 "has amac, which has no offset mode" offset "$NAME" on
	exits 3 "or temporary cap" unhide "$NAME" --temporary
	hpactl unhide "$NAME"
	expect "$(sectors changed "$DEV")" 24576+1=other
	exits 3 "hpactl reset $NAME power" hide "$NAME" 1M
	hpactl reset "$NAME" power
	hpactl hide "$NAME" 1M
	hpactl freeze "$NAME"
	exits 3 "is frozen" unhide "$NAME"
	size_is 30720
}

test_a_locked_drive_says_so_until_it_is_unlocked() {
	truncate -s 16M "$IMAGE"
	label "$IMAGE" dos 2048,8192
	hpactl_drive --features security --hide 4M --partitions
	msg security_password 70
	exits 0 "is locked by its password" reset "$NAME" power
	hpactl remove "$NAME"

	hpactl_drive --partitions
	expect_in "$(hpactl status "$NAME")" "ATA Security: locked, with 5 tries left"
	exits 3 "locked by its ATA Security password" hide "$NAME" 1M
	exits 3 "locked by its ATA Security password" unhide "$NAME"
	exits 3 "locked by its ATA Security password" import "$NAME" - <<< data
	exits 3 "locked by its ATA Security password" export "$NAME" copy
	exits 3 "not the password" unlock "$NAME" <<< q
	hpactl unlock "$NAME" <<< p
	expect "$(blockdev --getsz "$DEV"p1)" 8192
}

test_a_locked_drive_keeps_its_SATA_disk_and_has_its_size_once_unlocked() {
	hpactl_drive --features security --hide 4M
	attach
	msg security_password 70
	hpactl reset "$NAME" power
	find_sd
	DEV=$SD keep_open
	quietly attach "$NAME"
	let_go

	hpactl unlock "$NAME" <<< p
	sd_size_is 24576
	sectors write "$SD" 8
	expect "$(sectors -b show "$IMAGE" 8)" 8+1=host:8
}

test_the_quirks_of_the_native_max() {
	hpactl_drive --quirks native-max-aborts --hide 4M
	status_has quirks=native-max-aborts nv_max_sectors=24576 nv_set=allowed
	exits 3 "has the quirk native-max-aborts" unhide "$NAME"
	hpactl remove "$NAME"

	hpactl_drive --quirks native-max-is-count
	hpactl unhide "$NAME"
	identify
	expect "${ID[100]}" 32768
}

test_hpatab_repeats_the_key_and_sets_an_overlay_only_once() {
	truncate -s 16M disk
	echo "$NAME $PWD/disk features=security,sanitize" > tab
	exits 1 "a features= or quirks= of its own" start tab

	echo "$NAME $PWD/disk features=security,features=sanitize,dco=4M" \
		quirks=erase-does-nothing > tab
	at_exit hpactl stop tab
	hpactl start tab
	status_has features=dco,security,sanitize quirks=erase-does-nothing max_sectors=24576
	msg dco_restore
	hpactl stop tab
	hpactl start tab
	size_is 32768
}

test_a_stopped_sanitize_goes_on_but_not_over_another_image() {
	N=32768 START=0
	make_metadata
	held_drive metadata "$META" 0 features sanitize
	hold "$NAME-held"
	msg sanitize_block_erase
	exits 3 "is being erased" hide "$NAME" 1M
	dd if="$META" of=state bs=8k iflag=direct
	dmsetup resume "$NAME-held"
	dmsetup remove --retry "$NAME"

	stamped_image
	cp state "$IMAGE.hpa"
	exits 5 "holds an unfinished sanitize" create "$NAME" "$IMAGE"
	exits 5 "holds an unfinished sanitize" create "$NAME" "$IMAGE" --force
	exits 5 "holds an unfinished sanitize" create "$NAME" "$IMAGE" --features sanitize
	echo "$NAME $PWD/${IMAGE// /\\040} features=sanitize" > tab
	at_exit hpactl stop tab
	exits 1 "holds an unfinished sanitize" start tab
	hpactl_drive --features sanitize --force --read-only
	hpactl remove "$NAME"
	prints_nothing sectors -b changed "$IMAGE"

	hpactl_drive --features sanitize --force
	wait_until has_status sanitize=succeeded
	hpactl remove "$NAME"
	expect "$(sectors -b changed "$IMAGE")" 0+32768=zero

	stamped_image
	cp state "$IMAGE.hpa"
	dd if=/dev/zero of="$IMAGE" bs=4M count=1 conv=notrunc
	is_cured "holds an unfinished sanitize" create "$NAME" "$IMAGE"
	wait_until has_status sanitize=succeeded
	expect "$(sectors -b changed "$IMAGE")" 0+32768=zero
}

run_tests
