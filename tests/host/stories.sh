#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Linux in a virtual machine, with keys sent to its console: the story of "make demo-vm" under
# UEFI, and the drive's own way into its hidden system. This runs on the host, and again as the
# program of a guest around that machine.
#
#   stories.sh KERNEL
#
# Kernels: test-all

# shellcheck source=tools/guest/lib.sh
. "$(dirname "$0")/../../tools/guest/lib.sh"
# shellcheck source=tools/guest/qemu.sh
. "$TOP/tools/guest/qemu.sh"
# shellcheck source=tools/demo/console.sh
. "$TOP/tools/demo/console.sh"

# add_loader SYSTEM FOLDER FILE
add_loader() {
	cat > grub.cfg <<- END
		search --set=root --file /linux
		linux /linux $NESTED_CMDLINE panic=-1 system=$1
		initrd /initrd
		boot
	END
	grub-mkimage -O x86_64-efi -p / -c grub.cfg -o "$3" part_msdos fat search linux boot
	mmd -i "$1.img@@1M" ::EFI "::EFI/$2"
	mcopy -i "$1.img@@1M" "$3" "::EFI/$2"
}

# The firmware finds only the second loader by itself. Without a store for its variables, it
# would write them to a file on the disk.
under_uefi() {
	local flash=if=pflash,format=raw,file=/usr/share/OVMF/OVMF

	add_loader normal debian grubx64.efi
	add_loader recovery BOOT BOOTX64.EFI
	# shellcheck disable=SC2086
	WITH_HIDDEN_SYSTEM=1 "$TOP/tools/demo/recovery" "$PWD" $NESTED_QEMU \
		-drive ${flash}_CODE_4M.fd,readonly=on -drive ${flash}_VARS_4M.fd,snapshot=on
}

own_way() {
	local commands line

	cp normal.img disk.img
	hpactl create d disk.img --append 24M
	hpactl import d recovery.img
	mapfile -t commands < <("$TOP/tools/offset-commands" d | grep -v '^#')
	trap stop_machine EXIT
	start_machine "qemu-system-x86_64 $NESTED_QEMU -m 192 -nodefaults -display none -serial stdio \
		$(hpactl vm d --passthrough)"
	enter "${commands[0]}; reboot -f" normal
	enter 'yes | head -c 1048576 > factory.img' recovery
	for line in "${commands[@]:1}"; do
		enter "$line" recovery
	done
	await 'recovery# '
	cmp -n 1M disk.img <(yes)
	cmp -n 23M disk.img normal.img 1M 1M
	cmp disk.img recovery.img 24M
}

case $1 in
under_uefi | own_way)
	cd /run/tmp
	cp /run/share/systems/*.img .
	"$1"
	exit
	;;
esac

self=$(realpath "$0")
# shellcheck source=tests/host/checks.bash
. "$TOP/tests/host/checks.bash"

# in_guest KERNEL STORY
in_guest() {
	"$TOP/tools/guest/run" -d -k "$1" -c 1 -a transparent_hugepage=never -s "$work" "$self" "$2" \
		&> "$work/output"
}

"$TOP/tools/demo/systems/build" "$work/systems"
echo 1..2
check "under UEFI, the menu starts the hidden system and restores a wiped one" \
	in_guest "$1" under_uefi
check "a guest reaches its hidden system by SET FEATURES, and writes its user area from there" \
	in_guest "$1" own_way
