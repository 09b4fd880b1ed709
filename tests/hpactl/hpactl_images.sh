#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Images that are not a plain raw disk with 512-byte sectors, or that others are using.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# container FORMAT [OPTIONS]: it is refused as raw, and works through qemu-nbd.
container() {
	local image="$PWD/a:$1,${2-}"

	qemu-img convert -O "$1" ${2:+-o "$2"} raw "$image"
	exits 5 "Add --format $1" create "$NAME" "$image" --hide 4M
	[[ ! -e $image.hpa ]]

	quietly create "$NAME" "${image##*/}" --format "$1" --hide 4M
	expect "$(sectors show "$DEV")" "0+8=zero 8+8=disk:8 16+24560=zero"
	expect "$(hpactl status "$NAME" --json | jq -r '.source, .format')" "$image"$'\n'"$1"
	hpactl offset "$NAME" on
	sectors -b write "$DEV" 0 8
	hpactl remove "$NAME"
	no_server

	qemu-img convert -f "$1" "$image" back
	expect "$(sectors -b show back)" \
		"0+8=zero 8+8=disk:8 16+24560=zero 24576+8=host:0 24584+8183=zero 32767+1=disk:32767"

	# Its state file does not make it raw.
	exits 5 "Add --format $1" create "$NAME" "$image"
}

# Slow
test_containers_are_refused_as_raw_and_served_with_format() {
	need_programs jq
	raw_image
	container qcow2
	container vmdk
	container vmdk subformat=monolithicFlat
	container vdi
	container vpc force_size=on
	container vpc force_size=on,subformat=fixed
	container vhdx
}

# Slow
test_compressed_files_are_refused_and_imported_with_a_warning() {
	local kind n=0 file

	need_programs xz zstd bzip2 zip ewfacquirestream
	truncate -s 64K disk
	sectors -b fill disk
	gzip < disk > packed1
	xz -0 < disk > packed2
	zstd < disk > packed3
	bzip2 < disk > packed4
	zip -q - disk > packed5
	ewfacquirestream -q -t evidence < disk
	mv evidence.E01 packed6

	hpactl_drive --hide 4M
	for kind in "with gzip" "with xz" "with zstd" "with bzip2" "with zip" "an E01"; do
		file=packed$((++n))
		exits 5 "$kind" create "$NAME-2" $file
		exits 0 "$kind" import "$NAME" - --force < <(cat $file)
		exits 0 "$kind" import "$NAME" $file --force
		cmp -n "$(stat -c %s $file)" $file "$IMAGE" 0 12M
	done
	exits 5 "Unpack it first, with 'zcat'" create "$NAME-2" packed1
	quietly import "$NAME" packed1 --format raw --force
	quietly import "$NAME" disk --force
	expect "$(echo ./*.hpa)" "./$IMAGE.hpa"
}

test_import_unpacks_a_container_only_with_format() {
	raw_image
	qemu-img convert -O qcow2 raw packed
	truncate -s 32M "$IMAGE"
	sectors -b write "$IMAGE"
	hpactl_drive --hide 15M
	exits 0 "--format qcow2" import "$NAME" packed --force
	cmp -n 64K packed "$IMAGE" 0 17M
	exits 5 "does not fit" import "$NAME" packed --format qcow2
	no_server

	hpactl hide "$NAME" 16M --force
	quietly import "$NAME" packed --format qcow2 --force
	no_server
	cmp raw "$IMAGE" 0 16M
	expect "$(sectors -b show "$IMAGE" 0 32768)" 0+32768=host:0
}

test_header_that_a_guest_has_written_leaves_the_disk_raw() {
	local place

	raw_image
	qemu-img create -q -f qcow2 -b "$PWD/raw" -F raw forged
	for place in "" --self-contained "--metadata=elsewhere"; do
		rm -f "$IMAGE"*
		hpactl_drive $place
		cat forged > "$DEV"
		hpactl remove "$NAME"
		exits 0 "stays raw" create "$NAME" "$IMAGE" ${place#--self*d}
		cmp -n 512 forged "$DEV"
		no_server
		hpactl remove "$NAME"
	done
}

# Slow
test_container_on_a_block_device() {
	raw_image
	qemu-img convert -O qcow2 raw "$IMAGE"
	truncate -s 4M "$IMAGE"
	LOOP=$(losetup -f --show "$IMAGE")
	at_exit losetup -d "$LOOP"
	exits 5 "--format qcow2" create "$NAME" "$LOOP"
	IMAGE=$LOOP hpactl_drive --format qcow2
	expect "$(sectors show "$DEV" 8 8)" 8+8=disk:8
	exits 4 "busy" create "$NAME-2" "$LOOP" --format raw
}

# Slow
test_format_raw_overrides_the_check() {
	raw_image
	qemu-img convert -O qcow2 raw "$IMAGE"
	hpactl_drive --format raw
	cmp "$IMAGE" "$DEV"
}

# Slow
test_state_goes_with_an_image_that_is_converted() {
	raw_image
	IMAGE=raw hpactl_drive --hide 4M
	hpactl remove "$NAME"
	qemu-img convert -O qcow2 raw "$IMAGE"
	cp raw.hpa "$IMAGE.hpa"
	hpactl_drive --format qcow2
	size_is 24576
	hpactl remove "$NAME"
	exits 5 "--format qcow2" create "$NAME" "$IMAGE"

	cp "$IMAGE.hpa" raw.hpa
	quietly create "$NAME" raw
	size_is 24576
}

test_failed_create_leaves_no_server() {
	local hpactl

	raw_image
	label raw dos ,
	qemu-img convert -O qcow2 raw "$IMAGE"
	exits 2 "not 'vhd'" create "$NAME" "$IMAGE" --format vhd
	exits 1 "as vdi: " create "$NAME" "$IMAGE" --format vdi
	exits 5 "would cut partition 1" create "$NAME" "$IMAGE" --format qcow2 --hide 4M
	hpactl=$(command -v hpactl)
	fails_with "qemu-nbd, which is not installed" \
		env PATH=/absent "$hpactl" create "$NAME" "$IMAGE" --format qcow2
	no_server
	expect "$(echo ./*.hpa)" "./*.hpa"
}

test_read_only_container_is_not_written() {
	local before

	raw_image
	qemu-img convert -O vhdx raw "$IMAGE"
	before=$(cksum < "$IMAGE")
	hpactl_drive --format vhdx --read-only --hide 4M
	hpactl export "$NAME" copy
	cmp copy raw 0 12M
	hpactl remove "$NAME"
	expect "$(cksum < "$IMAGE") $(echo ./*.hpa)" "$before ./*.hpa"
}

test_image_that_is_mounted_through_a_loop_device_is_in_use() {
	truncate -s 16M "$IMAGE"
	mkfs.ext4 -q -E offset=1048576 "$IMAGE" 4M
	ln "$IMAGE" linked
	mount_on "$IMAGE" ext4 -o loop,offset=1048576,sizelimit=4194304
	exits 4 "in use through /dev/loop" create "$NAME" linked
	exits 4 "in use" create "$NAME" "$IMAGE" --read-only
	LOOP=$(losetup -f --show "$IMAGE")
	at_exit losetup -d "$LOOP"
	exits 4 "in use" create "$NAME" "$LOOP"

	# Other sectors of it are free.
	LOOP=$(losetup -f --show --offset 5M "$IMAGE")
	at_exit losetup -d "$LOOP"
	IMAGE=$LOOP hpactl_drive
}

# Slow
test_image_with_a_mounted_partition_is_in_use() {
	truncate -s 16M "$IMAGE"
	LOOP=$(losetup -fP --show "$IMAGE")
	at_exit losetup -d "$LOOP"
	add_partition "$LOOP" 1 2048 8192
	add_partition "$LOOP" 2 10240 8192
	mkfs.ext4 -q "${LOOP}p1"
	at_exit hpactl remove "$NAME"
	exits 4 "can also be reached through $LOOP" create "$NAME" "$IMAGE"
	mount_on "${LOOP}p1"
	exits 4 "in use through ${LOOP}p1" create "$NAME" "$IMAGE"
	IMAGE=${LOOP}p2 hpactl_drive
}

# dump dos|gpt PARTITION: make IMAGE as from a disk with 4096-byte sectors.
dump() {
	rm -f "$IMAGE"*
	truncate -s 16M "$IMAGE"
	LOOP=$(losetup -f --show --sector-size 4096 "$IMAGE")
	label "$LOOP" "$@"
	losetup -d "$LOOP"
	at_exit hpactl remove "$NAME"
}

test_dump_with_4096_byte_sectors_is_recognised() {
	dump dos ,
	exits 5 "--sector-size 4096" create "$NAME" "$IMAGE"
	dump dos 512,1024
	mkfs.ext4 -qF -E offset=2097152 "$IMAGE" 4M
	exits 5 "--sector-size 4096" create "$NAME" "$IMAGE"
	dump gpt 256,2048
	exits 5 "--sector-size 4096" create "$NAME" "$IMAGE" --hide 8M
	exits 5 "table that is for 4096" create "$NAME" "$IMAGE" --hide 8M --sector-size 512
	exits 5 "ends at sector 18432" create "$NAME" "$IMAGE" --hide 8M --sector-size 4096
	exits 2 "a sector has" create "$NAME" "$IMAGE" --sector-size 520

	hpactl_drive --hide 4M --sector-size 4K
	expect "$(blockdev --getss "$DEV")" 4096
	expect "$(dd if="$IMAGE" bs=4096 skip=3071 count=1 status=none | head -c 8)" "EFI PART"
	hpactl remove "$NAME"
	exits 5 "last used with --sector-size 4096" create "$NAME" "$IMAGE"
}

# Slow
test_sector_size_of_a_container_or_a_block_device() {
	need_programs qemu-img
	dump gpt 256,2048
	qemu-img convert -O qcow2 "$IMAGE" packed
	exits 5 "--sector-size 4096" create "$NAME" packed --format qcow2
	IMAGE=packed hpactl_drive --format qcow2 --sector-size 4096
	sectors -b write "$DEV" 2048 8
	hpactl remove "$NAME"
	no_server
	qemu-img convert packed back
	expect "$(sectors -b show back 2048 8)" 2048+8=host:2048

	LOOP=$(losetup -f --show "$IMAGE")
	at_exit losetup -d "$LOOP"
	IMAGE=$LOOP hpactl_drive --sector-size 4096
	expect_in "$(sfdisk --dump "$DEV")" "size=        2048"
	exits 4 "busy" create "$NAME-2" "$LOOP"
}

# Slow
test_table_that_a_guest_has_written_does_not_stop_a_start() {
	dump gpt 256,2048
	mv "$IMAGE" forged
	hpactl_drive
	cp forged "$DEV"
	hpactl remove "$NAME"
	exits 0 "4096-byte sectors" create "$NAME" "$IMAGE"
	exits 5 "would cut" hide "$NAME" 8M
}

run_tests
