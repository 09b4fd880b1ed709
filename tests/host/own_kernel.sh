#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
#
# "make audit" on a kernel that is given as the user's own: the debug kernel as a build
# tree, and one of Debian's as an installed release.
#
#   own_kernel.sh KERNEL
#
# Kernels: first
# Slow

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

# refuses KERNEL TEXT
refuses() {
	fails_saying "$2" fetch kernel "$1"
}

audits() {
	! make -s -C "$TOP" audit KERNEL="$own" \
		OPTIONS="--case hpa --json --junit '$work/a report' --html=$work/page" \
		CMD='sh -c "uname -r; echo '\''$(none)'\''; shred -n 0 -z $HPA_DISK"' \
		> "$work/json" 2> "$work/output" &&
		grep -q "Error 7" "$work/output" && grep -q 'failures="1"' "$work/a report" &&
		grep -q "Failed: hpa" "$work/page" &&
		[[ $(jq -c '.cases[] | [.output, .areas[].survived_sectors]' "$work/json") == \
			"[\"$release\\n\$(none)\\n\",0,32768]" ]]
}

use_tools
# The user would have the compiler that built the kernel.
! is_debian_kernel "$1" || PATH=$TOOLS/compilers:$PATH
kernel=$(fetch kernel "$1")
release=$(< "$kernel/release")
own=$kernel/lib/modules/$release
[[ ! -e $kernel/build/arch/x86/boot/bzImage ]] || own=$kernel/build

mkdir -p "$work"/tree/{arch/x86/boot,include/config}
cd "$work/tree"
grep -vE '^CONFIG_(9P_FS|BLK_DEV_DM)=' "$kernel/build/.config" > .config
echo "$release" > include/config/kernel.release

echo 1..5
check "an unknown release is refused" refuses 6.99.0-none "nor a release in /lib/modules"
check "a tree that is not built is refused" refuses "$work/tree" "make bzImage modules"
touch arch/x86/boot/bzImage Module.symvers modules.order
check "what a kernel lacks is named" refuses "$work/tree" "lacks: CONFIG_9P_FS CONFIG_BLK_DEV_DM"
check "a report does not replace the baseline" fails_saying "would overwrite" \
	"$TOP/tools/guest/audit" "$1" "--baseline .config --html .config" true
check "make audit runs on a kernel of the user's own" audits
