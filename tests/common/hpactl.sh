# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Running hpactl.

IMAGE="my disk.img"
CHANGING_IOCTLS='DM_(DEV_CREATE|DEV_REMOVE|DEV_SUSPEND|TABLE_LOAD|TARGET_MSG)|LOOP_CONFIGURE'

# hpactl_drive [OPTION...]: make DEV with hpactl, on the 16 MiB file IMAGE.
hpactl_drive() {
	need_programs hpactl
	[[ -e $IMAGE ]] || truncate -s 16M "$IMAGE"
	hpactl create "$NAME" "$IMAGE" "$@"
	at_exit hpactl remove "$NAME"
}

# quietly HPACTL_ARG...: it succeeds, with no warning.
quietly() {
	warns_of_nothing hpactl "$@"
}

# exits CODE TEXT HPACTL_ARG...
exits() {
	local output code=0

	output=$(hpactl "${@:3}" 2>&1) || code=$?
	expect_in "exit $code: $output" "exit $1:" "$2"
}

# refuses CODE TEXT HPACTL_ARG...: and changes neither IMAGE nor its state
refuses() {
	local before

	before=$(cksum "$IMAGE"*)
	exits "$@"
	expect "$(cksum "$IMAGE"*)" "$before"
}

# is_cured TEXT HPACTL_ARG...: it exits 5, and the first commands that it offers succeed.
is_cured() {
	local cure

	refuses 5 "$@"
	cure=$({ hpactl "${@:2}" 2>&1 || true; } | sed -n '/^    /{p;/^    hpactl /q}')
	expect_in "$cure" "hpactl $2"
	bash -ec "$cure"
}

# Make the file "raw". Sectors 8 to 15 and the last have stamps.
raw_image() {
	need_programs qemu-img
	truncate -s 16M raw
	sectors -b fill raw 8 8
	sectors -b fill raw 32767 1
	at_exit hpactl remove "$NAME"
}

no_trace_is_left() {
	prints_nothing find /sys/kernel/tracing -maxdepth 2 -path '*/instances/hpactl-*'
}

# no_device_has TEXT: in its name
no_device_has() {
	local names

	names=$(dmsetup ls)
	[[ $names != *"$1"* ]] || fail "a device is left: $names"
}

no_server() {
	[[ -z $(own_processes qemu-nbd) ]]
}

# find_changes HPACTL_ARG...: run that once, and set STEPS to words such as ioctl:7. Its output
# goes to a file, as in signalled; for /dev/null, libc would make one more ioctl.
find_changes() {
	strace -f -qq -o calls -e trace=ioctl,pwrite64,ftruncate,fallocate,mknodat,unlink,rename \
		hpactl "$@" > said
	mapfile -t STEPS < <(awk -v changing="$CHANGING_IOCTLS" '
		{ split($2, call, "(") }
		$2 ~ /\(/ && ++count[$1 call[1]] && (call[1] != "ioctl" || $0 ~ changing) {
			print call[1] ":" count[$1 call[1]]
		}' calls)
	((${#STEPS[@]} > 3))
}

# signalled SIGNAL CHANGE HPACTL_ARG...
signalled() {
	echo "$1 at $2"
	strace -f -qq -o calls -e trace="${2%:*}" -e inject="${2%:*}:signal=$1:when=${2#*:}" \
		hpactl "${@:3}" &> said || true
	grep -q "SIG$1" calls
}
