# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Making the drive, and looking at where its data lands.

NAME=hpa-test-$$
DEV=/dev/mapper/$NAME

# The usual drive, in sectors: native, user area, protected area, and where it
# starts on the backing device.
N=1024 R=768 P=256 START=64

PAGE_SECTORS=$(($(getconf PAGESIZE) / 512))

# plain_table [OPTION...]: the line for the usual drive on DISK.
plain_table() {
	echo "0 $N hpa-offset $DISK $START${1:+ $# $*}"
}

# table [OPTION...]: the same, for a drive that takes permanent changes
table() {
	[[ " $* " == *" metadata "* ]] || set -- ephemeral "$@"
	plain_table "$@"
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

size_is() {
	expect "$(blockdev --getsz "$DEV")" "$1"
}

has_size() {
	(size_is "$1") 2> /dev/null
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

disk_is_untouched() {
	prints_nothing sectors changed "$DISK"
}

# The page cache of a block device lasts only while it is open.
keep_open() {
	exec {HELD}< "$DEV"
	at_exit let_go
}

let_go() {
	exec {HELD}<&-
}

# held_drive [OPTION...]: make DEV on a device that "hold $NAME-held" can stall.
held_drive() {
	make_disk
	make_dm "$NAME-held" "0 $((N + 2 * START)) linear $LOOP 0"
	DISK=$DEV-held drive "$@"
}

# start_held COMMAND...: start a change of map that waits for a dirty page.
start_held() {
	slow_writeback
	sectors -b write "$DEV" 0 8
	hold "$NAME-held"
	"$@" &
	wait_until is_writing "$DEV"
}
