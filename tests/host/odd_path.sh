#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A checkout whose path has a blank. Its modules have one file, since only Kbuild is tested.
#
#   odd_path.sh KERNEL
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"

checkout="$work/home/my drives/hpa"

# in_checkout COMMAND...: it succeeds, and makes nothing beside the checkout.
in_checkout() {
	(cd "$checkout" && "$@") &> "$work/output" &&
		prints $'my drives\nmy drives/hpa' find "$work/home" -mindepth 1 -maxdepth 2 -printf '%P\n'
}

builds_module() {
	in_checkout as_for_kernel make module KDIR="$kernel/build" CONFIG_DEBUG_INFO_BTF_MODULES= &&
		prints dm_hpa_offset modinfo -F name "$checkout/dm_hpa_offset.ko"
}

# The user would have the compiler that built the kernel.
as_for_kernel() {
	if is_debian_kernel "$series"; then
		with_compiler "$@" {,CONFIG_}PAHOLE_VERSION=0
	else
		"$@"
	fi
}

builds_hpactl() {
	in_checkout with_compiler make hpactl CFLAGS=-O0 LDFLAGS="$(link_here)" &&
		in_checkout build/tools/hpactl --version
}

builds_for_guest() {
	in_checkout tools/guest/prepare "$apart" &&
		prints dm_hpa_offset modinfo -F name "$("$checkout/tools/guest/prepare" "$apart")"
}

cleans() {
	local build

	# shellcheck disable=SC2016
	build=$(bash -c '. "$0/tools/guest/lib.sh" && echo "$BUILD"' "$checkout")
	[[ -d $build ]] && in_checkout make clean && [[ ! -e $build && ! -e $checkout/build ]]
}

use_tools
series=$1 kernel=$(fetch kernel "$1")
# The debug kernel's own modules are built in its tree.
apart=$1
[[ $1 != debug ]] || apart=$kernel/build

mkdir -p "$checkout/tests"
cp -r "$TOP"/{Makefile,dkms.conf,dm-hpa-offset.h,src,tools} "$checkout"
cp "$TOP/tests/module/keep-awake.c" "$checkout/dm-hpa-offset.c"
printf '%s\n' "obj-m := dm_hpa_offset.o" "dm_hpa_offset-y := dm-hpa-offset.o" > "$checkout/Kbuild"

echo 1..5
check "make module works" builds_module
check "make hpactl works" builds_hpactl
check "the modules for a guest are built" builds_for_guest
check "make clean removes all that" cleans
check "a cache with a blank is refused by cause" \
	fails_saying "has a blank" env HPA_CACHE="$checkout/a cache" "$TOP/tools/guest/fetch" tools
