# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# What the benchmarks share. Each prints lines of a label, a figure and a ratio.

set -euo pipefail
shopt -s inherit_errexit

NAME=hpa-bench
DEV=/dev/mapper/$NAME
GIB=$((1 << 21))
NULL_BLK=/sys/kernel/config/nullb
WORK=$(mktemp -d)

clean_up() {
	dmsetup ls | grep -o "^$NAME\S*" | xargs -r dmsetup remove --retry || true
	rmdir "$NULL_BLK/$NAME"* || true
	rm -rf "$WORK"
}
trap clean_up EXIT

# null_disk SUFFIX SETTING=VALUE...: print the path of a new disk that does no work.
null_disk() {
	local dir=$NULL_BLK/$NAME$1 setting

	modprobe null_blk nr_devices=0
	[[ -d $NULL_BLK ]] || mount -t configfs none "${NULL_BLK%/*}"
	mkdir "$dir"
	for setting in irqmode=0 "${@:2}" power=1; do
		echo "${setting#*=}" > "$dir/${setting%=*}"
	done
	echo "/dev/$NAME$1"
}

# row LABEL FIGURE [REFERENCE]
row() {
	awk -v label="$1" -v figure="$2" -v reference="${3-}" 'BEGIN {
		printf "%s\t%.0f\t%s\n", label, figure,
			reference ? sprintf("%.3f", figure / reference) : ""
	}'
}
