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
HUGE_PAGES=$(< /proc/sys/vm/nr_hugepages)
QUEUED=(--ioengine=io_uring --iodepth=32)
LARGE=("${QUEUED[@]}" --bs=1M --iomem=shmhuge --hugepage-size=2M)

clean_up() {
	dmsetup ls | grep -o "^$NAME\S*" | xargs -r dmsetup remove --retry || true
	rmdir "$NULL_BLK/$NAME"* 2> /dev/null || true
	rm -rf "$WORK"
	echo "$HUGE_PAGES" > /proc/sys/vm/nr_hugepages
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

# For LARGE. In small pages, the cost of an I/O depends on how scattered they happen to be.
use_huge_pages() {
	echo $((HUGE_PAGES + 24)) > /proc/sys/vm/nr_hugepages
}

# measure DEVICE [FIO_OPTION...]: in "unit", and besides the options in "job"
# shellcheck disable=SC2154
measure() {
	fio --name=bench --filename="$1" --direct=1 --time_based --runtime=1 --thread \
		--norandommap --random_generator=tausworthe64 --gtod_reduce=1 --eta=never \
		--output-format=json "${job[@]}" "${@:2}" |
		jq --arg unit "$unit" '.jobs[0] | .read.iops + .write.iops |
			if $unit == "IOPS" then . else 1e9 / . end'
}

# row LABEL FIGURE [REFERENCE]
row() {
	awk -v label="$1" -v figure="$2" -v reference="${3-}" 'BEGIN {
		printf "%s\t%.0f\t%s\n", label, figure,
			reference ? sprintf("%.3f", figure / reference) : ""
	}'
}
