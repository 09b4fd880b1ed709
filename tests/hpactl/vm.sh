#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The device as the disk of a virtual machine.
#
# Kernels: first
# Needs: hpactl
# Order: last

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# SeaBIOS boots no disk of less than one cylinder, 1008 sectors.
N=3072 R=2048 P=1024
SCHEMA=/usr/share/libvirt/schemas/domain.rng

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

all_is_cleared_up() {
	[[ -z $(exports) && $(dmsetup status "$NAME") == *" sata=${1-none} "* ]] &&
		[[ -z $(own_processes hpactl) ]]
}

# Set VM to a machine that has the SATA disk, and has not begun to run.
start_paused_vm() {
	local disk

	disk=$(hpactl vm "$NAME" --sata)
	# shellcheck disable=SC2086
	qemu-system-x86_64 -accel tcg,tb-size=16 -m 16 -S -nodefaults -display none \
		-daemonize -pidfile pid $disk
	VM=$(< pid)
	at_exit kill "$VM"
}

# Set WATCHER to the hpactl that has stayed behind.
find_watcher() {
	WATCHER=$(own_processes hpactl)
}

watcher_has_seen_it() {
	find_watcher
	compgen -G "/proc/$WATCHER/fdinfo/*" | xargs grep -qsx "Pid:.$VM"
}

test_SATA_disk_is_kept_for_a_running_VM_and_freed_when_that_is_killed() {
	need_module vhost_scsi
	two_systems
	attach
	exits 4 "add --sata" vm "$NAME"
	exits 2 "two ways" vm "$NAME" --sata --passthrough
	start_paused_vm
	exits 4 "virtual machine" vm "$NAME" --sata --recovery
	exits 4 "virtual machine" remove "$NAME"
	in_use enable_offset
	wait_until watcher_has_seen_it
	kill -KILL "$VM"
	wait_until all_is_cleared_up "$HOST"
}

# Slow
test_SATA_disk_is_freed_if_no_VM_starts_or_the_watcher_is_killed() {
	need_module vhost_scsi
	two_systems
	hpactl vm "$NAME" --sata
	[[ $(exports) ]]
	wait_until all_is_cleared_up

	start_paused_vm
	find_watcher
	kill -KILL "$WATCHER" "$VM"
	wait_until has_ended "$VM"
	[[ $(exports) ]]
	hpactl detach "$NAME"
	wait_until all_is_cleared_up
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

# works_out SECTORS OPTION...: for a drive of that size, with 1 MiB of user area
works_out() {
	local line

	rm -f "$IMAGE"*
	truncate -s $(($1 * 512)) "$IMAGE"
	hpactl_drive --visible 1M "${@:2}"
	while read -r line; do
		[[ $line == @(#|echo)* ]] || $line
	done < <("$HERE/offset-commands" "$NAME" "$DEV")
	status_has offset=on "max_sectors=$1"
	expect "$(sectors -b show "$IMAGE" 0 2056)" "0+2048=host:0 2048+8=zero"
	hpactl remove "$NAME"
}

test_commands_from_the_script_reach_the_user_area_of_any_disk() {
	need_programs sg_raw
	truncate -s 2M factory.img
	sectors -b write factory.img
	works_out $((0x123456788))
	works_out $((0x123456788)) --sector-size 4096
	works_out $((0x7654328)) --profile ibm-60gxp
}

test_libvirt_XML_is_valid() {
	local option

	need_programs xmllint
	[[ -e $SCHEMA ]] || skip "needs libvirt's schema"
	hpactl_drive --hide 4M --read-only
	exits 2 "'qemu' or 'libvirt'" vm "$NAME" --format xen
	for option in --recovery --passthrough --sata; do
		cat > "domain$option" <<- END
			<domain type='qemu'><name>test</name><memory>1</memory><os><type>hvm</type></os>
			<devices>$(hpactl vm "$NAME" --format libvirt $option)</devices></domain>
		END
	done
	xmllint --noout --relaxng $SCHEMA domain--*
	expect "$(xmllint --xpath 'concat(//@dev, " ", //@device, " ", count(//readonly))' \
		domain--passthrough)" "$DEV lun 1"
}

# The last case of the last file, since lockdep turns itself off after the report that
# warnings.awk passes over
test_SATA_on_vhost_scsi() {
	need_module vhost_scsi
	each_system_reaches_only_its_own_area --sata
	wait_until all_is_cleared_up
}

test_a_28_bit_drive_gives_the_machine_its_transfer_limit() {
	need_module vhost_scsi
	hpactl_drive --hide 4M --profile ibm-60gxp
	exits 3 "libvirt cannot tell" vm "$NAME" --sata --format libvirt
	exits 0 ",max_sectors=256" vm "$NAME" --sata
	find_sd
	expect "$(< "/sys/block/${SD##*/}/queue/max_hw_sectors_kb")" 128
}

run_tests
