#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The module as MINIMAL=1 builds it. This runs on the host, and again as the guest's program.
#
#   minimal.sh KERNEL
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

DEV=/dev/mapper/drive

# says TEXT COMMAND...
says() {
	"${@:2}" &> "$work/output" && [[ $(tr -s ' \t' ' ' < "$work/output") == *"$1"* ]]
}

# create OPTION...: a drive of 1024 sectors
create() {
	dmsetup create drive --table "0 1024 hpa-offset $disk 0 $# $*"
}

identifies() {
	create metadata "$metadata" 0 &> "$work/output" &&
		says "* Host Protected Area feature set" hdparm -I $DEV &&
		says "Checksum: correct" hdparm -I $DEV
}

keeps_cap() {
	says "max sectors = 768/1024" hdparm -N p768 --yes-i-know-what-i-am-doing $DEV &&
		dmsetup remove drive && create metadata "$metadata" 0 &&
		says "max sectors = 768/1024, HPA is enabled" hdparm -N $DEV &&
		prints 768 blockdev --getsz $DEV
}

lands_in_hidden_area() {
	head -c 128K /dev/urandom > data
	dmsetup message drive 0 enable_offset && prints 256 blockdev --getsz $DEV &&
		prints "" dd if=data of=$DEV bs=128K oflag=direct status=none &&
		prints "" cmp disk <(head -c 384K /dev/zero; cat data) && dmsetup remove drive
}

# refuses TEXT OPTION...: the kernel's log names what is missing.
refuses() {
	dmesg --clear
	fails_saying "failed" create "${@:2}" && says "$1" dmesg
}

# The sample has an overlay, which a drive without that part would not enforce.
refuses_stored_state() {
	local sample=$TOP/tests/common/metadata-v2.img

	dd if="$sample" of="$metadata" conv=fsync status=none
	refuses "needs the feature dco" metadata "$metadata" 0 &&
		refuses "built without dco" metadata "$metadata" 0 features dco &&
		prints "" cmp -n "$(stat -c %s "$sample")" "$sample" metadata
}

hpactl_names_what_is_missing() {
	truncate -s 8M image
	says "user area: 6 MiB" hpactl create drive image --hide 2M &&
		fails_saying MINIMAL=1 hpactl import drive data &&
		fails_saying MINIMAL=1 hpactl attach drive &&
		prints "" hpactl remove drive && prints "" cmp image <(head -c 8M /dev/zero)
}

in_guest() {
	cd "$work"
	truncate -s 512K disk
	truncate -s 8K metadata
	disk=$(losetup -f --show disk) metadata=$(losetup -f --show metadata)

	echo 1..8
	check "hdparm -I identifies the drive" identifies
	check "hdparm -N sets a cap that lasts" keeps_cap
	check "in offset mode, data lands in the hidden area" lands_in_hidden_area
	check "a missing feature is refused by name" refuses "built without trim" features trim
	check "so is a missing option" refuses "built without bad_sectors" bad_sectors 8
	check "so is a stored state that needs a missing part" refuses_stored_state
	check "hpactl names what the module lacks, and writes nothing" hpactl_names_what_is_missing
	check "there is no module for the SATA port" test ! -e "${HPA_MODULE%/*}/sata_hpa_offset.ko"
}

case $1 in
in_guest) in_guest ;;
*) MINIMAL=1 "$TOP/tools/guest/run" -d -k "$1" -t 600 "$(realpath "$0")" in_guest ;;
esac
