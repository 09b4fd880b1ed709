#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl's import and export.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_import_spares_user_data_that_a_temporary_cap_hides() {
	truncate -s 16M "$IMAGE"
	truncate -s 4k recovery
	sectors -b fill "$IMAGE"
	sectors -b write recovery
	hpactl_drive --hide 4M
	hpactl hide "$NAME" 6M --temporary
	hpactl import "$NAME" recovery --force
	expect "$(sectors -b changed "$IMAGE")" 24576+8=host:0
	size_is 20480
}

test_import_and_export_keep_holes_and_the_mode() {
	local before mode

	truncate -s 16M "$IMAGE"
	sectors -b fill "$IMAGE"
	truncate -s $((6 * 1024 * 1024 + 100)) "recovery image"
	sectors -b write "recovery image" 16 8
	sectors -b write "recovery image" 12288 1
	truncate -s $((6 * 1024 * 1024 + 100)) "recovery image"
	hpactl_drive --hide 7M

	for mode in "offset $NAME off" "offset $NAME on" "offset $NAME on --whole-disk"; do
		# shellcheck disable=SC2086
		hpactl $mode
		before=$(state)
		sectors -b fill "$IMAGE" 18432 14336
		hpactl import "$NAME" "recovery image" --force
		expect "$(sectors -b changed "$IMAGE")" \
			"18432+16=zero 18448+8=host:16 18456+12264=zero 30720+1=other"
		hpactl export "$NAME" copy --force
		cmp copy "$IMAGE" 0 9M
		(($(stat -c %b copy) < 2200))
		expect "$(state)" "$before"
	done
}

test_import_and_export_refuse_before_they_write() {
	hpactl_drive
	echo precious > file
	exits 3 "no hidden area" export "$NAME" copy
	hpactl hide "$NAME" 4M
	truncate -s $((4 * 1024 * 1024 + 1)) large
	sectors -b fill large 0 1
	exits 5 "does not fit" import "$NAME" large
	exits 2 "neither a file" import "$NAME" .
	exits 5 "exists" export "$NAME" file
	exits 4 "is in use" export "$NAME" "$IMAGE" --force
	hpactl lock "$NAME" <<< secret
	exits 3 "is locked" import "$NAME" file
	exits 3 "is locked" export "$NAME" file --force
	expect "$(< file) $(sectors -b show "$IMAGE")" "precious 0+32768=zero"
}

test_import_overwrites_data_only_with_force() {
	local area

	truncate -s 4k file
	sectors -b write file
	hpactl_drive --hide 4M --dco 2M
	for area in user hpa dco; do
		hpactl import "$NAME" file --area $area
		refuses 5 "holds data, at its sector 0" import "$NAME" file --area $area
		refuses 5 "holds data" import "$NAME" - --area $area < <(cat file)
		hpactl import "$NAME" file --area $area --force
	done
}

test_import_spares_a_system_that_begins_blank() {
	truncate -s 2M system
	sectors -b write system 4000 8
	hpactl_drive --hide 4M
	hpactl import "$NAME" system
	echo data > file
	refuses 5 "at its sector 4000" import "$NAME" file
	hpactl import "$NAME" file --replace-all
	expect "$(sectors -b show "$IMAGE" 24576 8192)" "24576+1=other 24577+8191=zero"
}

test_export_that_fails_keeps_the_cap_and_the_old_file() {
	hpactl_drive --hide 4M
	sectors -b fill "$IMAGE"
	echo precious > file
	(
		ulimit -f 100
		exits 1 "File too large" export "$NAME" file --force
	)
	size_is 24576
	expect "$(cat file*)" precious
}

# Each write is one request, of which the loop device can store a part.
test_a_write_that_fills_the_disk_of_the_image_fails() {
	mount_on none tmpfs
	IMAGE=mnt/image
	truncate -s 16M "$IMAGE"
	label "$IMAGE" gpt ,4M
	head -c 32k "$IMAGE" > primary
	hpactl_drive
	leave_room 4
	exits 1 "cannot flush '$DEV'" hide "$NAME" 4M
	cmp -n 32k primary "$IMAGE"

	leave_room 1000
	hpactl remove "$NAME"
	rm "$IMAGE"*
	hpactl_drive --hide 4M
	head -c 64k /dev/urandom > file
	leave_room 16
	exits 1 "pace left" import "$NAME" file
	leave_room 64
	hpactl import "$NAME" file --force
	cmp -n 64k file "$IMAGE" 0 12M
}

# fills_up: write until that fails. All that has succeeded is in the image.
fills_up() {
	local n

	IMAGE=mnt/image
	truncate -s 64M "$IMAGE"
	hpactl_drive --metadata state
	head -c 768k /dev/urandom > piece
	for ((n = 0; n < 80; n++)); do
		dd if=piece of="$DEV" bs=768k seek=$n oflag=direct conv=fsync status=none || break
	done
	hpactl remove "$NAME"
	((n && n < 80))
	while ((n--)); do
		cmp -n 768k piece "$IMAGE" 0 $((n * 768))k
	done
}

test_no_write_is_dropped_when_tmpfs_fills_up() {
	mount_on none tmpfs -o size=4000k
	fills_up
}

# Slow
test_no_write_is_dropped_when_ext4_fills_up() {
	make_loop 12000
	mkfs.ext4 -q "$LOOP"
	mount_on "$LOOP"
	fills_up
}

# Slow
test_no_write_is_dropped_when_ext4_without_direct_IO_fills_up() {
	make_loop 12000
	mkfs.ext4 -q "$LOOP"
	mount_on "$LOOP" ext4 -o data=journal
	fills_up
}

# Slow
test_no_write_is_dropped_when_btrfs_fills_up() {
	need_programs mkfs.btrfs
	need_module btrfs
	make_loop 32768
	mkfs.btrfs -q --mixed "$LOOP"
	mount_on "$LOOP" btrfs
	fills_up
}

test_progress_is_shown_on_a_terminal() {
	need_programs script
	hpactl_drive --hide 8M
	expect_in "$(script -qec "hpactl export $NAME copy" /dev/null)" " 50% of 8 MiB" 100%
	hpactl import "$NAME" copy &> said
	[[ $(< said) != *%* ]]
}

test_copies_go_by_the_start_of_the_table() {
	drive max_sectors "$R"
	truncate -s $((P * 512)) recovery
	sectors -b write recovery
	hpactl export "$NAME" copy
	expect "$(sectors -b show copy)" "0+$P=disk:$((START + R))"
	hpactl import "$NAME" recovery --force
	disk_changed "$((START + R))+$P=host:0"
}

test_holes_are_found_below_a_partition_of_a_loop_device_with_an_offset() {
	truncate -s 20M whole
	LOOP=$(losetup -fP --show --offset 1536 whole)
	at_exit losetup -d "$LOOP"
	add_partition "$LOOP" 1 2049 32768
	IMAGE=${LOOP}p1 hpactl_drive --hide 8191s
	sectors write "${LOOP}p1" 24577 1
	sectors write "${LOOP}p1" 28001 3
	sectors write "${LOOP}p1" 32767 1
	hpactl export "$NAME" copy
	expect "$(sectors -b show copy)" \
		"0+1=host:24577 1+3423=zero 3424+3=host:28001 3427+4763=zero 8190+1=host:32767"
}

test_holes_of_another_file_with_the_name_of_the_image_do_not_count() {
	mkdir directory
	IMAGE=directory/disk
	hpactl_drive --hide 4M
	sectors -b fill "$IMAGE"
	mount_on none tmpfs
	truncate -s 16M mnt/disk
	mount --bind mnt directory
	at_exit umount "$PWD/directory"
	hpactl export "$NAME" copy
	expect "$(sectors -b show copy)" 0+8192=disk:24576
}

sectors_read() {
	local fields

	read -ra fields < "/sys/dev/block/$(dmsetup table "$NAME" | cut -d ' ' -f 4)/stat"
	echo "${fields[2]}"
}

# Slow
test_export_does_not_read_holes() {
	local format before

	need_programs qemu-img
	truncate -s 2T image.raw
	qemu-img create -q -f qcow2 image.qcow2 2T
	truncate -s 1M recovery
	sectors -b write recovery 2040 8
	for format in raw qcow2; do
		IMAGE=image.$format hpactl_drive --format $format --hide 1T
		hpactl import "$NAME" recovery
		hpactl remove "$NAME"
		IMAGE=image.$format hpactl_drive --format $format --read-only
		before=$(sectors_read)
		hpactl export "$NAME" copy --force
		hpactl export "$NAME" - > redirected
		(($(sectors_read) - before < 8192))
		expect "$(stat -c %s copy redirected | uniq)" $((1 << 40))
		expect "$(stat -c %b copy redirected | uniq)" 8
		cmp -n 1M copy recovery
		cmp -n 1M redirected recovery
		hpactl remove "$NAME"
	done
}

test_pipes() {
	truncate -s 16M "$IMAGE"
	sectors -b fill "$IMAGE"
	hpactl_drive --hide 10M --sector-size 4096
	truncate -s $((8 * 1024 * 1024 + 512)) recovery
	sectors -b write recovery 0 8
	sectors -b write recovery 16384 1
	gzip < recovery | zcat | hpactl import "$NAME" - --force
	expect "$(sectors -b changed "$IMAGE")" \
		"12288+8=host:0 12296+16376=zero 28672+1=host:16384 28673+7=zero"
	hpactl export "$NAME" - | cmp - "$IMAGE" 0 6M

	# After a header, by a path, and from the middle of a file
	{ echo header && hpactl export "$NAME" -; } > copy
	cmp copy "$IMAGE" 7 6M
	hpactl import "$NAME" <(tail -c 512 recovery) --force
	expect "$(sectors -b show "$IMAGE" 12288 9)" "12288+1=host:16384 12289+8=zero"
	{ read -r _ && hpactl import "$NAME" - --force; } < copy
	cmp copy "$IMAGE" 7 6M
}

test_stream_that_is_too_long_fails_and_stays_in_the_area() {
	need_programs script
	drive max_sectors "$R"
	truncate -s $((P * 512 + 1)) long
	sectors -b write long 0 "$P"
	exits 5 "does not fit" import "$NAME" - < long
	exits 2 "is empty" import "$NAME" - --force < <(:)
	exits 2 "needs a file" import "$NAME" - --format qcow2 < long
	fails_with "is a terminal" script -qec "hpactl export $NAME -" /dev/null
	disk_is_untouched
	exits 5 "has overwritten some" import "$NAME" - --force < <(cat long)
	disk_changed "$((START + R))+$P=host:0"
	head -c -1 long | quietly import "$NAME" - --force
}

# start_import [WRAPPER...]: set COPY to one that waits for more from PIPE, after its first 4 MiB.
start_import() {
	truncate -s 4M piece
	sectors -b write piece
	rm -f pipe
	mkfifo pipe
	"$@" hpactl import "$NAME" - ${FORCE:+"$FORCE"} < pipe &> said &
	COPY=$!
	exec {PIPE}> pipe
	at_exit kill -KILL $COPY
	cat piece >&"$PIPE"
	wait_until cmp -s -n 4M piece "$IMAGE" 0 8M
}

# finish_import CODE: after 4 MiB more
finish_import() {
	local code=0

	cat piece >&"$PIPE" || true
	exec {PIPE}>&-
	wait "$COPY" || code=$?
	expect "$code" "$1"
}

test_hidden_area_never_shows_during_a_copy_or_after_it_is_killed() {
	local before events

	hpactl_drive --hide 8M
	before=$(state) events=$(dmsetup info -c --noheadings -o events "$NAME")
	start_import
	size_is 16384
	kill -KILL $COPY

	mkfifo out
	hpactl export "$NAME" - > out &
	exec {PIPE}< out
	head -c 1 <&"$PIPE" > /dev/null
	size_is 16384
	kill -KILL $!
	wait
	expect "$(state)" "$before"
	expect "$(dmsetup info -c --noheadings -o events "$NAME")" "$events"
}

test_hangup_ends_a_copy_but_not_under_nohup() {
	hpactl_drive --hide 8M
	start_import nohup
	kill -HUP $COPY
	finish_import 0
	expect "$(sectors -b show "$IMAGE" 16384 16384)" "16384+8192=host:0 24576+8192=host:0"

	fallocate -p -l 16M "$IMAGE"
	start_import env --default-signal=HUP
	kill -HUP $COPY
	finish_import 1
	expect_in "$(< said)" interrupted
}

test_import_does_not_go_on_in_what_is_no_longer_hidden() {
	hpactl_drive --hide 8M
	start_import
	exits 4 "another hpactl" hide "$NAME" 4M
	exits 4 "another hpactl" unhide "$NAME"
	exits 4 "is mounted" offset "$NAME" on --force
	set_max_ext 32768 nonvolatile
	finish_import 4
	expect "$(sectors -b show "$IMAGE" 24576 8192)" 24576+8192=zero
}

test_copies_agree_with_the_cache_of_a_drive_that_shows_the_area() {
	hpactl_drive --hide 4M
	hpactl offset "$NAME" on
	keep_open
	sectors -b write "$DEV" 8 8
	hpactl export "$NAME" copy --force
	expect "$(sectors -b show copy)" "0+8=zero 8+8=host:8 16+8176=zero"

	sectors -b write "$DEV" 16 8
	sectors -b fill copy
	hpactl import "$NAME" copy --force
	expect "$(sectors -b show "$DEV")" 0+8192=disk:0
	sync
	expect "$(sectors -b show "$IMAGE" 24576 8192)" 24576+8192=disk:0
}

test_import_fails_across_an_erase_that_has_already_ended() {
	hpactl_drive --hide 8M --features sanitize
	start_import
	# The import's claim refuses an erase. It has none if another had the claim when it began.
	fails_with "$EBUSY" msg sanitize_block_erase
	finish_import 0

	make_dm "$NAME-above" "0 8 linear $DEV 0"
	sectors -b fill "$IMAGE" 16384 8
	FORCE=--force start_import
	dmsetup remove --retry "$NAME-above"
	msg sanitize_block_erase
	wait_until has_status erasing=none
	finish_import 4
}

test_export_names_the_bad_sector() {
	make_loop 32768
	make_dm "$NAME-bad" "0 30001 linear $LOOP 0
30001 1 error
30002 2766 linear $LOOP 30002"
	IMAGE=$DEV-bad hpactl_drive --metadata state --hide 4M
	exits 1 "sector 5425 of the hidden area (sector 30001 of" export "$NAME" copy
	[[ ! -e copy ]]
}

run_tests
