# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Virtual machines on the drive. helpers/boot-sector.S is their whole system.

# put_system LETTER SECTOR
put_system() {
	dd if="$HERE/boot-sector.bin" of="$IMAGE" seek="$2" conv=notrunc status=none
	printf %s "$1" | dd of="$IMAGE" bs=1 seek=$(($2 * 512 + 400)) conv=notrunc status=none
}

# filled LETTER SECTOR COUNT
filled() {
	head -c $(($3 * 512)) /dev/zero | tr '\0' "$1" | cmp -n $(($3 * 512)) "$IMAGE" - $(($2 * 512))
}

# Print what there is of the kernel's SCSI targets.
exports() {
	compgen -G "/sys/kernel/config/target/core/pscsi_*" || true
	compgen -G "/sys/kernel/config/target/vhost/naa.*" || true
}

# SeaBIOS boots no disk of less than one cylinder, 1008 sectors.
#
# menu_drive [OPTION...]: the system N wipes all of its 2048 sectors. The hidden one is R.
menu_drive() {
	need_programs qemu-system-x86_64 grub-mkrescue xorriso
	truncate -s 1M "$IMAGE"
	put_system N 0
	printf '\0' | dd of="$IMAGE" bs=1 seek=424 conv=notrunc status=none
	cp "$IMAGE" factory
	hpactl_drive --append 3M "$@"
	put_system R 2048
	hpactl save "$NAME" --system-size 1M
}

# start_machine [HPACTL_OPTION...] -- [QEMU_ARG...]: set BOOT to that hpactl. The machine's clock
# follows its instructions, so a busy host cannot make a key too late for the menu.
start_machine() {
	local options=() clock=(-icount shift=6)

	while [[ $1 != -- ]]; do
		options+=("$1")
		shift
	done
	[[ -z ${REAL_TIME-} ]] || clock=()
	rm -f keys
	mkfifo keys
	exec {KEYS}<> keys
	truncate -s 0 console ran
	SEEN=0
	hpactl boot "$NAME" "${options[@]}" -- qemu-system-x86_64 -accel tcg,tb-size=32 "${clock[@]}" \
		-m 128 -nodefaults -display none -serial stdio -debugcon file:ran -pidfile pid \
		"${@:2}" <&"$KEYS" &> console &
	BOOT=$!
	at_exit kill $BOOT
}

console_has() {
	local rest

	rest=$(tail -c +$((SEEN + 1)) console | tr '\0' .)
	if [[ $rest != *"$1"* ]]; then
		! has_ended "$BOOT" || fail "hpactl has ended before '$1': $(cat -v console)"
		sleep 0.5
		return 1
	fi
	SCREEN=${rest%%"$1"*}
	SEEN=$((SEEN + ${#SCREEN} + ${#1}))
}

# shows TEXT: wait for it on the console, and set SCREEN to what came before it.
shows() {
	PATIENCE=600 wait_until console_has "$1"
}

shows_menu() {
	shows "normal system starts:"
}

press() {
	printf %s "$1" >&"$KEYS"
}

# machine_ends STATUS: and leaves the drive in normal mode
machine_ends() {
	local code=0

	PATIENCE=600 wait_until has_ended "$BOOT"
	wait "$BOOT" || code=$?
	[[ $code == "$1" ]] || fail "the status is $code, not $1: $(cat -v console)"
	status_has offset=off max_sectors=2048
}

# restore_story [HPACTL_OPTION...]: the guest tries the menu's port, and wipes its disk.
restore_story() {
	tail -c 3M "$IMAGE" > hidden
	start_machine "$@" --
	shows_menu
	expect_in "$SCREEN" "Start the hidden system" "Restore the factory state"
	press n
	shows_menu
	expect "$(< ran)" N
	filled N 0 2048
	press f
	shows "Seconds left:"
	filled N 0 2048
	tail -c 3M "$IMAGE" | cmp - hidden

	# The restored system would wipe itself again.
	press y
	shows "Restored the user area"
	shows_menu
	expect "$(< ran)" NN
	press r
	shows_menu
	expect "$(< ran)" NNR
	filled R $((2048 + 64)) $((2048 - 64))
	hpactl check "$NAME"
	filled N 0 2048
	kill -TERM "$BOOT"
	machine_ends 0
}
