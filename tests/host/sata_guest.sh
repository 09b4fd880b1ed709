#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A virtual machine gets the disk from "hpactl vm --sata", and its own hdparm finds and
# lifts the cap, and erases the drive. This runs on the host, and again as the program of a
# guest around that one.
#
#   sata_guest.sh KERNEL
#
# Kernels: first
# Slow

# shellcheck source=tools/guest/lib.sh
. "$(dirname "$0")/../../tools/guest/lib.sh"
# shellcheck source=tools/guest/qemu.sh
. "$TOP/tools/guest/qemu.sh"

# make_initramfs KERNEL_DIR
make_initramfs() {
	mkdir -p "$work"/root/{bin,dev,sys,modules}
	cd "$work/root"
	copy_program hdparm .
	cp "$TOOLS/usr/bin/busybox" bin
	copy_modules "$1" modules virtio_pci virtio_scsi sd_mod
	lighten_modules modules
	cat > init <<- 'END'
		#!/bin/busybox sh
		/bin/busybox --install -s /bin
		mount -t devtmpfs dev /dev
		mount -t sysfs sysfs /sys
		for module in /modules/*.ko; do insmod "$module"; done
		until [ -e /dev/sda ]; do sleep 1; done
		/bin/hdparm -N /dev/sda
		/bin/hdparm -N 32768 /dev/sda
		/bin/hdparm -A1 /dev/sda
		echo 1 > /sys/block/sda/device/rescan
		/bin/hdparm --security-set-pass secret /dev/sda
		/bin/hdparm --security-erase secret /dev/sda
		echo reached | dd of=/dev/sda seek=32767 conv=fsync
		reboot -f
	END
	chmod +x init
	find . | cpio -o -H newc -R 0:0 --quiet > ../initrd
}

# in_guest KERNEL_DIR
in_guest() {
	cd /run/tmp
	head -c 16M < <(yes) > image
	hpactl create d image --hide 4M --features security
	# shellcheck disable=SC2046,SC2086
	qemu-system-x86_64 $NESTED_QEMU -m 192 -nodefaults -display none -no-reboot \
		-serial file:console -kernel "$1/vmlinuz" -initrd /run/share/initrd \
		-append "$NESTED_CMDLINE" $(hpactl vm d --sata)
	cat console
	grep -q "24576/32768, HPA is enabled" console
	grep -q "32768/32768, HPA is disabled" console
	cmp -n $((32767 * 512)) image /dev/zero
	[[ $(tail -c 512 image | tr -d '\0') == reached ]]
	hpactl remove d
	[[ -z $(compgen -G "/sys/kernel/config/target/core/pscsi_*") ]]
}

if [[ $1 == in_guest ]]; then
	in_guest "$2"
	exit
fi

self=$(realpath "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
use_tools
inner=$(fetch kernel cloud)
make_initramfs "$inner"
cd "$TOP"

echo 1..1
if ! "$TOP/tools/guest/run" -d -k "$1" -c 1 -s "$work" "$self" in_guest "$inner" \
	&> "$work/output"; then
	sed 's/^/# /' "$work/output"
	printf 'not '
fi
echo "ok 1 a guest's own hdparm finds and lifts the cap, and erases the drive"
