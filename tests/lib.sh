# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# A test file defines functions named test_*, and ends with run_tests. Each runs
# in a shell of its own under "set -e", in an empty directory. It fails if the
# kernel logged a warning meanwhile, or if a dm or loop device is left behind.
# HPA_CASE, if set, is a regular expression for the FILE:CASE to run.

HERE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
PATH=$HERE:$PATH:/usr/sbin:/sbin
export LC_ALL=C

# Without udev, dmsetup has to make the device nodes itself.
[[ -e /run/udev/control ]] || export DM_DISABLE_UDEV=1

# shellcheck source=/dev/null
. "${KSELFTEST:-$HERE/..}/kselftest/ktap_helpers.sh"

NAME=hpa-test-$$
DEV=/dev/mapper/$NAME
IMAGE="my disk.img"

# The usual drive, in sectors: native, user area, protected area, and where it
# starts on the backing device.
N=1024 R=768 P=256 START=64

EINVAL="Invalid argument" EIO="Input/output error" EBUSY="Device or resource busy"
SKIP=4
YES=--yes-i-know-what-i-am-doing

fail() {
	echo "$*" >&2
	exit 1
}

skip() {
	echo "$*" >&2
	exit $SKIP
}

need_programs() {
	local program

	for program; do
		command -v "$program" > /dev/null || skip "needs $program"
	done
}

need_module() {
	modprobe "$@" || skip "needs the module $1"
}

# at_exit COMMAND...: run it when the case ends, the latest first.
at_exit() {
	UNDO=("${*@Q}" "${UNDO[@]}")
}

undo() {
	local command

	for command in "${UNDO[@]}"; do
		eval "$command" || true
	done &> /dev/null
}

# expect ACTUAL EXPECTED
expect() {
	[[ $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

# expect_in TEXT PART...
expect_in() {
	local part

	for part in "${@:2}"; do
		[[ $1 == *"$part"* ]] || fail "'$part' is not in: $1"
	done
}

# fails_with TEXT COMMAND...
fails_with() {
	local output

	! output=$("${@:2}" 2>&1) || fail "succeeded: ${*:2}"
	expect_in "$output" "$1"
}

# wait_until COMMAND...
wait_until() {
	local deadline=$((SECONDS + 120))

	until "$@"; do
		((SECONDS < deadline)) || fail "timed out waiting for: $*"
		sleep 0.1
	done
}

# has_ended PID
has_ended() {
	! grep -qsE '^State:\s[^Z]' "/proc/$1/status"
}

# Print what the kernel has logged since the last call.
new_log() {
	{ dd bs=8k iflag=nonblock <&"$KMSG" 2> /dev/null || true; } | tee -a "$SCRATCH/log"
}

# make_loop SECTORS [LOSETUP_OPTION...]: set LOOP to a new, sparse loop device.
make_loop() {
	local file=image-$((++IMAGES))

	truncate -s $(($1 * 512)) "$file"
	LOOP=$(losetup -f --show "${@:2}" "$file")
	at_exit losetup -d "$LOOP"
}

# make_dm NAME TABLE [DMSETUP_OPTION...]
make_dm() {
	dmsetup create "$1" --table "$2" "${@:3}" || return
	at_exit dmsetup remove --retry "$1"
}

# scsi_debug_disk PARAMETER...: set DISK to a new SCSI disk of 8 MiB.
scsi_debug_disk() {
	[[ ! -d /sys/module/scsi_debug ]] || skip "scsi_debug is in use"
	need_module sd_mod
	need_module scsi_debug delay=0 "$@"
	at_exit wait_until rmmod scsi_debug
	wait_until find_scsi_debug_disk
}

find_scsi_debug_disk() {
	DISK=$(echo /sys/bus/pseudo/drivers/scsi_debug/adapter*/host*/target*/*/block/*)
	DISK=/dev/${DISK##*/}
	[[ -b $DISK ]]
}

# Start udev for this case, on a machine that has none running.
with_udev() {
	[[ ! -e /run/udev/control ]] || return 0
	need_programs udevadm
	SYSTEMD_LOG_LEVEL=err /lib/systemd/systemd-udevd --children-max 2 --resolve-names never &
	UDEV=$!
	at_exit stop_udev
	wait_until test -e /run/udev/control
	unset DM_DISABLE_UDEV
}

stop_udev() {
	[[ ${UDEV-} ]] || return 0
	kill "$UDEV"
	wait "$UDEV" || true
	rm -r /run/udev
	export UDEV='' DM_DISABLE_UDEV=1
}

# hpactl_drive [OPTION...]: make DEV with hpactl, on the 16 MiB file IMAGE.
hpactl_drive() {
	need_programs hpactl
	[[ -e $IMAGE ]] || truncate -s 16M "$IMAGE"
	hpactl create "$NAME" "$IMAGE" "$@"
	at_exit hpactl remove "$NAME"
}

# quietly HPACTL_ARG...: it succeeds, with no warning.
quietly() {
	local output

	output=$(hpactl "$@" 2>&1 > /dev/null) || fail "failed: $output"
	expect "$output" ""
}

# label DISK dos|gpt PARTITION...: each as sfdisk takes it
label() {
	need_programs sfdisk
	printf '%s\n' "${@:3}" | sfdisk -q --no-reread --no-tell-kernel --label "$2" "$1"
}

# exits CODE TEXT HPACTL_ARG...
exits() {
	local output code=0

	output=$(hpactl "${@:3}" 2>&1) || code=$?
	expect_in "exit $code: $output" "exit $1:" "$2"
}

# table [OPTION...]: the line for the usual drive on DISK.
table() {
	echo "0 $N hpa-offset $DISK $START${1:+ $# $*}"
}

# make_disk [LOSETUP_OPTION...]: set DISK to self-identifying sectors, with a
# margin at each end of the drive.
make_disk() {
	make_loop $((N + 2 * START)) "$@"
	DISK=$LOOP
	sectors fill "$DISK"
}

# drive [OPTION...]: make DEV, and its disk if there is none yet.
drive() {
	[[ ${DISK-} ]] || make_disk
	make_dm "$NAME" "$(table "$@")"
}

# big_drive SECTORS [OPTION...]: the same, on a sparse disk.
big_drive() {
	N=$1
	make_loop $((N + 2 * START))
	DISK=$LOOP
	drive "${@:2}"
}

make_metadata() {
	make_loop 16 "$@"
	META=$LOOP
}

persistent_drive() {
	[[ ${META-} ]] || make_metadata
	drive metadata "$META" 0 "$@"
}

create_again() {
	dmsetup remove --retry "$NAME"
	persistent_drive "$@"
}

# metadata_becomes TARGET...
metadata_becomes() {
	dmsetup reload "$NAME-meta" --table "0 16 $*"
	dmsetup resume "$NAME-meta"
}

# The format version of each record
versions_are() {
	expect "$(dd if="$META" bs=8k iflag=direct status=none | od -An -v -tu4 -w4096 |
		awk '{ printf "%s%s", gap, $4; gap = " " }')" "$1"
}

reload() {
	dmsetup reload "$NAME" --table "$(table "$@")"
	dmsetup resume "$NAME"
}

# bad_table CAUSE LINE: loading it over the live table fails, and says why.
bad_table() {
	fails_with "failed" dmsetup reload "$NAME" --table "$2"
	expect_in "$(new_log)" "$1"
}

msg() {
	dmsetup message "$NAME" 0 "$@"
}

# set_max BLOCKS [nonvolatile]: the pair of commands, 28-bit.
set_max() {
	msg read_native_max > /dev/null
	msg set_max $(($1 - 1)) "${@:2}"
}

set_max_ext() {
	msg read_native_max_ext > /dev/null
	msg set_max_ext $(($1 - 1)) "${@:2}"
}

# erase [WORD...]: the pair of commands, with the password 01 unless the words give another
erase() {
	msg security_erase_prepare
	msg security_erase "${@:-01}"
}

has_status() {
	(status_has "$@") 2> /dev/null
}

# status_has KEY=VALUE...
status_has() {
	local status word

	status=" $(dmsetup status "$NAME") "
	for word; do
		expect_in "$status" " $word "
	done
}

# The status, less the keys that tell of refusals
state() {
	local status

	status=$(dmsetup status "$NAME")
	echo "${status% rejected_io=*}"
}

# aborts REASON COMMAND...: the drive refuses it with ABRT.
aborts() {
	fails_with "$EIO" "${@:2}"
	status_has last_error=abrt "reason=$1"
}

size_is() {
	expect "$(blockdev --getsz "$DEV")" "$1"
}

# map_is SIZE SHIFT [PROBE_OPTION...]: I/O lands accordingly. Overwrites DISK.
map_is() {
	probe "${@:3}" "$DEV" "$DISK" "$START" "$N" "$1" "$2"
}

# all_three_maps [PROBE_OPTION...]: from a drive capped at R, and back to it.
all_three_maps() {
	map_is "$R" 0 "$@"
	msg enable_offset
	map_is $((N - R)) "$R" "$@"
	set_max_ext $((N * 512 / $(blockdev --getss "$DEV")))
	map_is "$N" "$R" "$@"
	msg disable_offset
}

# disk_changed RUNS: exactly these sectors of DISK differ from how it was filled.
disk_changed() {
	expect "$(sectors changed "$DISK")" "$1"
}

# The page cache of a block device lasts only while it is open.
keep_open() {
	exec {HELD}< "$DEV"
	at_exit let_go
}

let_go() {
	exec {HELD}<&-
}

# mount_on DEVICE [TYPE [MOUNT_OPTION...]]: at ./mnt
mount_on() {
	mkdir -p mnt
	mount -t "${2-ext4}" "${@:3}" "$1" mnt
	at_exit umount "$PWD/mnt"
}

# held_drive [OPTION...]: make DEV on a device that "hold $NAME-held" can stall.
held_drive() {
	make_disk
	make_dm "$NAME-held" "0 $((N + 2 * START)) linear $LOOP 0"
	DISK=$DEV-held drive "$@"
}

# a_task_is_in KERNEL_FUNCTION
a_task_is_in() {
	grep -qs "$1" /proc/[0-9]*/stack
}

a_command_writes_the_cache_out() {
	a_task_is_in hpa_switch_prepare
}

# hold NAME: keep its I/O waiting until it is resumed.
hold() {
	dmsetup suspend "$1"
	at_exit dmsetup resume "$1"
}

# start_held COMMAND...: start a change of map that waits for a dirty page.
start_held() {
	sectors -b write "$DEV" 0 8
	hold "$NAME-held"
	"$@" &
	wait_until a_command_writes_the_cache_out
}

has_size() {
	(size_is "$1") 2> /dev/null
}

in_use() {
	fails_with "$EBUSY" msg "$@"
	status_has reason=in-use
}

flushes() {
	local fields

	read -ra fields < "/sys/block/${DISK##*/}/stat"
	echo "${fields[15]}"
}

# Set ID to the IDENTIFY words, as numbers.
identify() {
	local word

	ID=()
	for word in $(msg identify); do
		ID+=($((16#$word)))
	done
	expect ${#ID[@]} 256
}

# bit_is WORD BIT VALUE
bit_is() {
	expect "word $1 bit $2: $((ID[$1] >> $2 & 1))" "word $1 bit $2: $3"
}

no_devices_but() {
	[[ $(echo /sys/block/*/dm /sys/block/*/loop) == "$1" ]]
}

# Print the kernel's warnings since the case began, and succeed if there are any.
kernel_warned() {
	new_log > /dev/null
	grep -E -A 40 -m 1 \
		';(WARNING|BUG|UBSAN|Oops|kernel BUG|INFO: task|rcu: INFO|Call Trace|kmemleak: [0-9]+ new)' \
		"$SCRATCH/log"
}

# Set HOST and SD to the SCSI host and the disk of the drive's port.
find_sd() {
	HOST=$(dmsetup status "$NAME")
	HOST=${HOST##* sata=}
	SD=$(echo /sys/class/scsi_disk/"${HOST%% *}":*/device/block/*)
	SD=/dev/${SD##*/}
	[[ -b $SD ]]
}

attach() {
	need_module sata_hpa_offset
	msg attach_sata
	at_exit detach_if_there "$NAME"
	find_sd
}

detach_if_there() {
	wait_until eval "! dmsetup status ${1@Q} | grep -q 'sata=[0-9]' ||
		dmsetup message ${1@Q} 0 detach_sata"
}

# sd_has_size SECTORS: of whichever disk the port has now
sd_has_size() {
	find_sd && [[ $(< "/sys/block/${SD##*/}/size") == "$1" ]]
}

sd_size_is() {
	sd_has_size "$1" || fail "$SD does not have $1 sectors: $(cat "/sys/block/${SD##*/}/size")"
}

# Have libata reset the link, and look at the drive again.
scan_host() {
	echo "- - -" > "/sys/class/scsi_host/host$HOST/scan"
}

# It keeps the target loaded. A disk that is gone may take a moment to let go of it.
unload_port() {
	[[ ! -d /sys/module/sata_hpa_offset ]] || wait_until rmmod sata_hpa_offset
}

# hpactl loads it and leaves it, and other cases need it with parameters of their own.
unload_nbd() {
	[[ ! -d /sys/module/nbd ]] || wait_until rmmod nbd
}

run_case() {
	local name=${1#test_} devices result line

	SCRATCH=$(mktemp -d)
	devices=$(echo /sys/block/*/dm /sys/block/*/loop)
	(
		set -eE -o pipefail
		shopt -s inherit_errexit
		UNDO=() IMAGES=0
		trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
		trap 'undo; wait' EXIT
		[[ -d /sys/module/nbd ]] || at_exit unload_nbd
		[[ -d /sys/module/sata_hpa_offset ]] || at_exit unload_port
		cd "$SCRATCH"
		"$1"
	) > "$SCRATCH/output" 2>&1 < /dev/null
	result=$?

	{
		(wait_until no_devices_but "$devices") || result=1
		! kernel_warned || result=1
	} >> "$SCRATCH/output" 2>&1

	while IFS= read -r line; do
		[[ $result == 0 && $line != note:* && $line != "ok "* ]] || echo "# $line"
	done < "$SCRATCH/output"
	rm -rf --one-file-system "$SCRATCH"

	case $result in
	0) ktap_test_pass "${name//_/ }" ;;
	"$SKIP") ktap_test_skip "${name//_/ }" ;;
	*) ktap_test_fail "${name//_/ }" ;;
	esac
}

# load_target: from HPA_MODULE if that names a file, or else as installed.
load_target() {
	[[ -d /sys/module/dm_hpa_offset ]] || if [[ ${HPA_MODULE-} ]]; then
		modinfo -F depends "$HPA_MODULE" | tr , " " | xargs -r modprobe -a
		insmod "$HPA_MODULE"
	else
		modprobe dm-hpa-offset
	fi
}

run_tests() {
	local cases name

	ktap_print_header
	if ((EUID != 0)) || ! command -v dmsetup > /dev/null || ! load_target; then
		ktap_skip_all "needs root, dmsetup and the dm-hpa-offset module"
		exit $SKIP
	fi

	exec {KMSG}< /dev/kmsg
	dd bs=8k iflag=nonblock <&"$KMSG" &> /dev/null

	mapfile -t cases < <(sed -En "s/^(test_.*)\(\) \{$/${0##*/}:\1/p" "$0" |
		grep -E "${HPA_CASE-}")
	((${#cases[@]})) || fail "no case matches $HPA_CASE"
	ktap_set_plan ${#cases[@]}
	for name in "${cases[@]}"; do
		run_case "${name#*:}"
	done
	ktap_finished
}
