#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A virtual machine on the module as MINIMAL=1 builds it. helpers/boot-sector.S is its whole
# system. This runs on the host, and again as the guest's program.
#
#   minimal_vm.sh KERNEL
#
# Kernels: test-all

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

# put_system LETTER SECTOR
put_system() {
	dd if=/run/programs/boot-sector of=disk seek="$2" conv=notrunc status=none
	printf %s "$1" | dd of=disk bs=1 seek=$(($2 * 512 + 400)) conv=notrunc status=none
}

# Print the letter of the system that ran. Its way of turning off gives QEMU a failing status.
boot() {
	timeout 300 qemu-system-x86_64 -accel tcg,tb-size=16 -m 16 -nodefaults -display none \
		-debugcon stdio -device isa-debug-exit,iobase=0xf4 \
		-drive file=/dev/mapper/drive,format=raw,if=virtio,cache=none || true
}

# boots LETTER FIRST_SECTOR SECTORS: that system runs, and fills its own area and no more.
boots() {
	cp disk expected
	head -c $((($3 - 64) * 512)) /dev/zero | tr '\0' "$1" |
		dd of=expected seek=$(($2 + 64)) conv=notrunc status=none
	prints "$1" boot && prints "" cmp disk expected
}

# SeaBIOS boots no disk of less than one cylinder, 1008 sectors.
in_guest() {
	cd "$work"
	truncate -s $((3072 * 512)) disk
	put_system N 0
	put_system R 2048
	dmsetup create drive --table "0 3072 hpa-offset $(losetup -f --show disk) 0 2 max_sectors 2048"

	echo 1..2
	check "a machine boots from the user area" boots N 0 2048
	dmsetup message drive 0 enable_offset
	check "in offset mode it boots from the hidden area" boots R 2048 1024
}

if [[ $1 == in_guest ]]; then
	in_guest
	exit
fi

use_tools
with_compiler cc -c "$TOP/tests/helpers/boot-sector.S" -o "$work/boot-sector.o"
with_compiler objcopy -O binary -j .text "$work"/boot-sector{.o,}
MINIMAL=1 "$TOP/tools/guest/run" -d -k "$1" -t 900 -p "$work/boot-sector" "$(realpath "$0")" in_guest
