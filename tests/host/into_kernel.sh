#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
#
# What "make into-kernel" does to a tree. This one has only the lines that it looks for;
# in_kernel.sh builds a real one.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

tree="$work/a tree"
DRIVER=drivers/md/dm-hpa-offset
MANUAL=Documentation/admin-guide/device-mapper
SELFTESTS=tools/testing/selftests
HOOKED=(drivers/md/{Kconfig,Makefile} "$MANUAL/index.rst" "$SELFTESTS/Makefile")

into_kernel() {
	make -s -C "$TOP" into-kernel LINUX="${1-$tree}"
}

listing() {
	find . -type f -printf '%p %T@\n' | sort
}

is_refused() {
	local before

	before=$(listing)
	fails_saying "is not a kernel's source tree" into_kernel && prints "$before" listing
}

is_hooked() {
	prints "" into_kernel && prints 'source "drivers/md/dm-hpa-offset/Kconfig"

endif # MD
obj-y += dm-mod.o

obj-$(CONFIG_DM_HPA_OFFSET)	+= dm-hpa-offset/
    hpa-offset
    kcopyd
TARGETS += dm-hpa-offset
TARGETS += drivers/dma-buf' cat "${HOOKED[@]}"
}

is_copied() {
	diff -r -x '*.o' -x '.*' "$TOP/src" $DRIVER/src > "$work/output" &&
		ls $DRIVER/{Kbuild,Kconfig,dkms.conf} $SELFTESTS/dm-hpa-offset/dm/map.sh &> "$work/output"
}

page_stands_alone() {
	local page=$MANUAL/hpa-offset.rst

	grep -q max_sectors $page && ! grep ':doc:' $page > "$work/output"
}

touches_nothing() {
	local before

	before=$(listing)
	prints "" into_kernel && prints "$before" listing
}

replaces_older_copy() {
	echo older >> $DRIVER/Kconfig
	touch $DRIVER/src/ata/gone.{c,o} $SELFTESTS/dm-hpa-offset/dm/gone.sh
	is_hooked && cmp "$TOP/Kconfig" $DRIVER/Kconfig > "$work/output" &&
		prints "./$DRIVER/src/ata/gone.o" find . -name 'gone.*'
}

several_at_once() {
	rm -r $DRIVER $SELFTESTS/dm-hpa-offset
	sed -i '/hpa-offset/d; /^$/d' "${HOOKED[@]}"
	prints "" xargs -P 4 -I {} make -s -C "$TOP" into-kernel LINUX="$tree" < <(seq 4) &&
		is_hooked && is_copied
}

use_tools
mkdir -p "$tree"/{drivers/md,$MANUAL,$SELFTESTS}
cd "$tree"
echo "endif # MD" > "${HOOKED[0]}"
echo "obj-y += dm-mod.o" > "${HOOKED[1]}"
echo "    kcopyd" > "${HOOKED[2]}"

echo 1..8
check "a tree must be named" fails_saying "LINUX=" into_kernel ""
check "what lacks a part of a kernel tree is refused, and left as it was" is_refused
echo "TARGETS += drivers/dma-buf" > "${HOOKED[3]}"
check "the target is hooked in" is_hooked
check "its sources and tests are copied" is_copied
check "its page has no links to pages that stay behind" page_stands_alone
check "a second run touches nothing" touches_nothing
check "an older copy is replaced, and its objects are kept" replaces_older_copy
check "several runs at once add each line once" several_at_once
