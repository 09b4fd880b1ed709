#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The SATA port on a kernel whose DMA mappings all go through a buffer, as in an
# encrypted virtual machine, and at a reboot. This runs on the host, and again as the
# guest's program.
#
#   sata_machine.sh KERNEL
#
# Kernels: all

# shellcheck source=tools/guest/lib.sh
. "$(dirname "$0")/../../tools/guest/lib.sh"

in_guest() {
	cd /run/tmp
	head -c 512K /dev/urandom | tee image > old
	head -c 512K /dev/urandom > new
	dmsetup create d --table "0 1024 hpa-offset $(losetup -f --show image) 0"
	dmsetup message d 0 attach_sata

	# Only a mapping that bounces limits the size of a request so.
	(($(< /sys/block/sda/queue/max_hw_sectors_kb) <= 256))
	dd if=/dev/sda bs=512K iflag=direct status=none | cmp - old
	dd if=new of=/dev/sda bs=512K oflag=direct status=none
	cmp image new
	dmsetup suspend d
}

if [[ $1 == in_guest ]]; then
	in_guest
	exit
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo 1..2
"$TOP/tools/guest/run" -d -k "$1" -t 400 -s "$work" -a swiotlb=force "$(realpath "$0")" in_guest ||
	printf 'not '
echo "ok 1 data crosses the SATA port with swiotlb=force"
grep -q "reboot: Restarting system" "$work/console.log" || printf 'not '
echo "ok 2 a suspended drive on the SATA port does not stop a reboot"
