#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The device as the disk of a virtual machine.

# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

# SeaBIOS boots no disk of less than one cylinder, 1008 sectors.
N=3072 R=2048 P=1024
SCHEMA=/usr/share/libvirt/schemas/domain.rng

# put_system LETTER SECTOR
put_system() {
	dd if="$HERE/boot-sector.bin" of="$IMAGE" seek="$2" conv=notrunc status=none
	printf %s "$1" | dd of="$IMAGE" bs=1 seek=$(($2 * 512 + 400)) conv=notrunc status=none
}

two_systems() {
	need_programs qemu-system-x86_64
	truncate -s $((N * 512)) "$IMAGE"
	put_system N 0
	put_system R "$R"
	hpactl_drive --hide "${P}s"
}

# boot HPACTL_OPTION...: print the letter of the system that ran.
boot() {
	local disk

	disk=$(hpactl vm "$NAME" "$@")
	eval "timeout 300 qemu-system-x86_64 -accel tcg,tb-size=16 -m 16 -nodefaults -display none \
		-debugcon stdio -device isa-debug-exit,iobase=0xf4 $disk" || true
}

# filled LETTER SECTOR COUNT
filled() {
	head -c $(($3 * 512)) /dev/zero | tr '\0' "$1" | cmp -n $(($3 * 512)) "$IMAGE" - $(($2 * 512))
}

each_system_reaches_only_its_own_area() {
	two_systems
	hpactl unhide "$NAME" --temporary
	expect "$(boot "$@")" N
	filled N 64 $((R - 64))
	filled '\0' $((R + 1)) $((P - 1))

	hpactl offset "$NAME" on --whole-disk
	expect "$(boot --recovery "$@")" R
	filled R $((R + 64)) $((P - 64))
	filled N 64 $((R - 64))
}

test_confined_on_virtio_blk() {
	each_system_reaches_only_its_own_area
}

test_passthrough_on_scsi_block() {
	each_system_reaches_only_its_own_area --passthrough
}

test_map_does_not_move_under_a_running_VM_with_an_awkward_name() {
	local disk

	export DM_DEFAULT_NAME_MANGLING_MODE=none
	NAME="it's a, <b> & \$c"
	two_systems
	expect "$(hpactl vm "$NAME" --format libvirt | xmllint --xpath 'string(//source/@dev)' -)" \
		"/dev/mapper/$NAME"
	disk=$(hpactl vm "$NAME")
	eval "qemu-system-x86_64 -accel tcg,tb-size=16 -m 16 -S -nodefaults -display none \
		-daemonize -pidfile pid $disk"
	at_exit kill "$(< pid)"
	expect "$(hpactl vm "$NAME")" "$disk"
	exits 4 "in use by qemu" vm "$NAME" --recovery
	status_has offset=off
}

test_libvirt_XML_is_valid() {
	local option

	need_programs xmllint
	[[ -e $SCHEMA ]] || skip "needs libvirt's schema"
	hpactl_drive --hide 4M --read-only
	exits 2 "'qemu' or 'libvirt'" vm "$NAME" --format xen
	for option in --recovery --passthrough; do
		cat > "domain$option" <<- END
			<domain type='qemu'><name>test</name><memory>1</memory><os><type>hvm</type></os>
			<devices>$(hpactl vm "$NAME" --format libvirt $option)</devices></domain>
		END
	done
	xmllint --noout --relaxng $SCHEMA domain--*
	expect "$(xmllint --xpath 'concat(//@dev, " ", //@device, " ", count(//readonly))' \
		domain--passthrough)" "$DEV lun 1"
}

run_tests
