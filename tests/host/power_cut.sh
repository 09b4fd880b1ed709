#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Rule 22: kill a guest while it stores one cap after another, and boot again on
# the same disk. This runs on the host, and again as the guests' program.
#
#   power_cut.sh KERNEL
#
# Kernels: first

# shellcheck source=tools/guest/lib.sh
. "$(dirname "$0")/../../tools/guest/lib.sh"

open_drive() {
	modprobe virtio_blk
	dmsetup create d --table "0 100000 hpa-offset /dev/vda 16 3 metadata /dev/vda 0"
}

store_caps() {
	local cap

	open_drive
	for ((cap = 1; cap < 100000; cap++)); do
		dmsetup message d 0 read_native_max > /dev/null
		dmsetup message d 0 set_max $((cap - 1)) nonvolatile
		echo $cap >> /run/share/reported
		dmsetup message d 0 reset hard
	done
}

print_cap() {
	open_drive
	blockdev --getsz /dev/mapper/d
}

# guest FUNCTION
guest() {
	"$TOP/tools/guest/run" -d -k "$kernel" -t 600 -s "$work" \
		-q -drive -q "file=$work/disk,format=raw,if=virtio" "$(realpath "$0")" "$1"
}

case $1 in
store_caps | print_cap) "$1"; exit ;;
esac

kernel=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
truncate -s 64M "$work/disk"

guest store_caps &> "$work/output" &
until grep -qsx 10 "$work/reported"; do
	kill -0 $! 2> /dev/null || die "the guest stopped early: $(< "$work/output")"
	sleep 0.1
done
kill -KILL "$(< "$work/qemu.pid")"
wait $! || true

reported=$(tail -n 1 "$work/reported")
cap=$(guest print_cap)
echo 1..1
((cap == reported || cap == reported + 1)) || printf 'not '
echo "ok 1 rule 22 after a power cut at cap $reported, the drive has cap $cap"
