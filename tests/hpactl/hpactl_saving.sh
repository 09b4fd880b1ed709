#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl's save, check and restore.
#
# Kernels: first
# Needs: hpactl jq zstd

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_restore_brings_back_every_byte_and_every_hole() {
	saved_drive
	expect_in "$(hpactl status "$NAME")" "Saved copy: from $(saved date), 9 MiB in"
	hpactl export "$NAME" - | zstd -d | cmp - factory
	tail -c 1M "$IMAGE" > hidden
	change_user_area
	hpactl offset "$NAME" on
	hpactl restore "$NAME" --force
	cat factory hidden | cmp - "$IMAGE"
	(($(stat -c %b "$IMAGE") <= $(stat -c %b factory) + 200))
}

test_every_release_restores_the_sample() {
	zcat "$HERE/saved-copy-v1.img.gz" > sample
	truncate -s 9M "$IMAGE"
	sectors -b write "$IMAGE"
	hpactl_drive --append 64K
	hpactl import "$NAME" sample
	hpactl restore "$NAME" --force
	expect "$(sectors -b show "$IMAGE" 0 18432)" \
		"0+8=zero 8+8=disk:8 16+18415=zero 18431+1=disk:18431"
}

# Slow
test_a_new_copy_replaces_the_older_only_if_it_fits() {
	local kib

	saved_drive 300
	refuses 5 "already has a saved copy" save "$NAME"
	# Beside the older copy, before it, and then over it
	for kib in 400 200 900; do
		make_system new $kib
		hpactl import "$NAME" new --area user --force
		hpactl save "$NAME" --force
		saved offset >> offsets
		hpactl export "$NAME" - | zstd -d | cmp - new
	done
	[[ $(< offsets) == [1-9]*$'\n0\n0' ]]

	make_system large 1100
	hpactl import "$NAME" large --area user --force
	refuses 5 "does not fit" save "$NAME" --force
	hpactl restore "$NAME" --force
	user_area_is new
}

# damage BYTE...: of IMAGE, which the file "good" is a copy of
damage() {
	local at

	for at; do
		head -c $((at + 1)) good | tail -c 1 | tr '\0-\377' '\1-\377\0' |
			dd of="$IMAGE" bs=1 seek="$at" conv=notrunc status=none
	done
}

# Slow
test_restore_refuses_a_damaged_copy_before_it_writes() {
	local at end=$((10 << 20)) inner=$(((10 << 20) - (24 << 10)))

	saved_drive
	change_user_area
	cp "$IMAGE" good
	# The first frame's header, its data, the padding at the end, and both records
	for at in $((9 << 20)) $(((9 << 20) + 9000)) $(((9 << 20) + $(saved bytes) - 1)) \
		"$((inner - 512)) $((end - 512))" "$((inner - 440)) $((end - 440))"; do
		hpactl check "$NAME"
		# shellcheck disable=SC2086
		damage $at
		refuses 5 "is damaged" check "$NAME"
		refuses 5 "is damaged" restore "$NAME" --force
		dd if=good of="$IMAGE" bs=1M skip=9 seek=9 conv=notrunc status=none
	done
	printf 2 | dd of="$IMAGE" bs=1 seek=$((end - 512 + 18)) conv=notrunc status=none
	refuses 5 "needs a newer hpactl" restore "$NAME" --force
	refuses 5 "cannot read" save "$NAME"
}

test_restore_refuses_a_copy_of_another_size() {
	saved_drive
	hpactl export "$NAME" hidden
	hpactl remove "$NAME"
	IMAGE=other.img
	truncate -s 8M $IMAGE
	hpactl_drive --append 1M
	hpactl import "$NAME" hidden
	refuses 5 "needs a user area of 18432 sectors" restore "$NAME" --force
	expect "$(saved fits_drive)" false
}

test_restore_asks_at_a_terminal() {
	need_programs script
	saved_drive
	change_user_area
	refuses 5 "add --force" restore "$NAME"
	cp "$IMAGE" before
	fails_with "not restored" script -qec "hpactl restore $NAME" /dev/null <<< n
	cmp before "$IMAGE"
	expect_in "$(script -qec "hpactl restore $NAME" /dev/null <<< y)" "[y/N]" "Restoring 100%"
	user_area_is factory
}

test_neither_runs_on_a_drive_that_is_busy_locked_or_read_only() {
	local command

	saved_drive
	change_user_area
	keep_open
	refuses 4 "is in use" save "$NAME" --force
	refuses 4 "is in use" restore "$NAME" --force
	let_go
	hpactl lock "$NAME" <<< secret
	for command in save restore; do
		refuses 3 "is locked" $command "$NAME" --force
	done
	hpactl remove "$NAME"
	hpactl_drive --read-only
	for command in save restore; do
		refuses 3 "is read-only" $command "$NAME" --force
	done
	hpactl remove "$NAME"
	IMAGE=plain.img hpactl_drive
	exits 3 "no hidden area" save "$NAME"
	hpactl hide "$NAME" 4M --temporary
	exits 3 "is temporary" save "$NAME"
}

test_status_does_not_wait_for_a_disk_that_is_held() {
	held_drive max_sectors "$R"
	hpactl save "$NAME" --replace-all
	expect "$(saved state)" whole
	hold "$NAME-held"
	expect "$(saved state)" unknown
}

test_block_device_with_large_sectors_and_partitions() {
	make_loop 24576 --sector-size 4096
	label "$LOOP" gpt ,4M
	IMAGE=$LOOP hpactl_drive --hide 2M --metadata state --partitions
	sectors fill "$DEV"p1
	dd if="$DEV" of=factory bs=1M iflag=direct status=none
	hpactl save "$NAME"
	sectors write "$DEV" 0 4096
	hpactl offset "$NAME" off
	[[ ! -e ${DEV}p1 ]]
	hpactl restore "$NAME" --force
	cmp -n 10M factory image-1
	[[ -b ${DEV}p1 ]]
}

# Slow
test_container_and_SATA_disk() {
	need_programs qemu-img
	make_system factory
	qemu-img convert -O qcow2 factory "$IMAGE"
	hpactl_drive --format qcow2 --append 1M
	hpactl save "$NAME"
	change_user_area
	attach
	hpactl restore "$NAME" --force
	find_sd
	cmp factory "$SD"
	hpactl remove "$NAME"
	qemu-img check -q "$IMAGE"
	qemu-img convert "$IMAGE" raw
	cmp -n 9M factory raw
	(($(stat -c %s "$IMAGE") < 2 << 20))
}

test_import_and_export_reach_each_area() {
	truncate -s 16M "$IMAGE"
	truncate -s 4k file
	sectors -b fill "$IMAGE"
	sectors -b write file
	hpactl_drive --hide 4M --dco 2M
	hpactl import "$NAME" file --area dco --force
	hpactl import "$NAME" file --area user --force
	expect "$(sectors -b changed "$IMAGE")" "0+8=host:0 28672+8=host:0"
	truncate -s $(((2 << 20) + 1)) file
	exits 5 "the overlay's area 2097152" import "$NAME" file --area dco
	exits 2 "'user', 'hpa' or 'dco'" export "$NAME" - --area all
	keep_open
	exits 4 "is in use" import "$NAME" file --area user --force
	let_go
	msg dco_freeze
	exits 3 "is frozen" export "$NAME" - --area dco

	hpactl remove "$NAME"
	hpactl_drive --read-only
	for area in user hpa dco; do
		hpactl export "$NAME" - --area $area
	done | cmp - "$IMAGE"
}

run_tests
