# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# What the host-side scripts share: paths, messages, the cache and the compiler.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
CACHE=$(realpath -m "${HPA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dm-hpa-offset}")
PATH=$PATH:/usr/sbin:/sbin

# In a system of unpacked Debian packages
LIBRARIES=usr/lib/x86_64-linux-gnu
LOADER=$LIBRARIES/ld-linux-x86-64.so.2

# The scripts run builds of their own, which must not inherit the caller's.
unset MAKEFLAGS MAKELEVEL MFLAGS

# shellcheck source=tools/guest/need.sh
. "$TOP/tools/guest/need.sh"

say() {
	echo "==> $*" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# digest: a short name for standard input, for use in a cache key.
digest() {
	sha256sum | cut -c 1-12
}

# shellcheck source=tools/guest/arch.sh
. "$TOP/tools/guest/arch.sh"

# Kbuild and make cannot name a file whose path has a blank, a colon or the like. So such a
# checkout builds in the cache.
BUILD=$TOP/build
[[ $TOP != *[^[:alnum:]_./+@-]* ]] || BUILD=$CACHE/build-$(digest <<< "$TOP")
! is_cross || BUILD+=/$HPA_ARCH

# locked FILE COMMAND...: run it once nobody else holds FILE.
locked() {
	local lock status

	mkdir -p "${1%/*}"
	exec {lock}> "$1"
	flock "$lock"
	"${@:2}"
	# A caller that tests the result has turned "set -e" off.
	status=$?
	exec {lock}>&-
	return $status
}

# cached NAME FUNCTION ARG...: unless $CACHE/NAME is complete, have "FUNCTION DIR ARG..."
# fill it. Print the directory. An interrupted run starts again.
cached() {
	[[ $CACHE != *[[:space:]:]* ]] ||
		die "Kbuild cannot work in '$CACHE', which has a blank or a colon." \
			"HPA_CACHE= names another cache."
	[[ -e $CACHE/$1/.complete ]] || locked "$CACHE/$1.lock" fill_cache "$CACHE/$1" "${@:2}" >&2
	echo "$CACHE/$1"
}

fill_cache() {
	[[ ! -e $1/.complete ]] || return 0
	rm -rf "$1"
	mkdir "$1"
	"$2" "$1" "${@:3}"
	touch "$1/.complete"
}

# fetch WHAT...: print its directory in the cache.
fetch() {
	"$TOP/tools/guest/fetch" "$@"
}

# Set TOOLS to the cached compilers and tools. The PATH gets those that the host lacks.
use_tools() {
	TOOLS=$(fetch tools)
	[[ $PATH == *"$TOOLS/fallback"* ]] || PATH+=:$TOOLS/fallback
}

# with_compiler COMMAND...: run it with the cached compilers, whatever the host has.
with_compiler() {
	local path=$TOOLS/compilers sysroot=$TOOLS

	if is_cross; then
		path=$(fetch cross)/compilers:$path
		sysroot=/nonexistent
		! has_guests || sysroot=$(fetch root)/files
	fi
	PATH=$path:$PATH SYSROOT=$sysroot PKG_CONFIG_PATH='' PKG_CONFIG_SYSROOT_DIR=$sysroot \
		PKG_CONFIG_LIBDIR=$sysroot/usr/lib/$TRIPLET/pkgconfig CC=cc "$@"
}

# link_here: print the options for cc or clang that make a program run on this machine.
link_here() {
	echo "-Wl,--dynamic-linker=$TOOLS/$LOADER,--disable-new-dtags,-rpath=$TOOLS/$LIBRARIES"
}

# make_hpactl DIR [MAKE_ARG...]: by default for the guests' Debian system
make_hpactl() {
	locked "$1/lock" with_compiler make -s -C "$TOP/tools" O="$1" \
		CFLAGS="-O2 -g -Werror -fsanitize=undefined -fsanitize-undefined-trap-on-error" "${@:2}"
}

# Put on the PATH an hpactl that runs here, and so in a guest with this machine's programs.
build_hpactl() {
	use_tools
	make_hpactl "$BUILD/hpactl-${TOOLS##*-}" LDFLAGS="$(link_here)"
	PATH=$BUILD/hpactl-${TOOLS##*-}:$PATH
}

# is_debian_kernel KERNEL
is_debian_kernel() {
	[[ $1 =~ ^([0-9]+\.[0-9]+|latest|cloud)$ ]]
}

# is_our_kernel KERNEL: and not one that the user has built or installed
is_our_kernel() {
	is_debian_kernel "$1" || [[ $1 == debug ]]
}

# label_of KERNEL: a name for its files
label_of() {
	if [[ -d $1 ]] && ! is_our_kernel "$1"; then
		echo "$(basename "$(realpath "$1")" | tr -cd '[:alnum:].-')-$(realpath "$1" | digest)"
	else
		echo "$1"
	fi
}

# lacking_options BUILD_DIR OPTION...: print those that are off, each with CONFIG_ before it.
lacking_options() {
	printf 'CONFIG_%s\n' "${@:2}" |
		awk -F = 'NR == FNR { on[$1]; next } !($1 in on)' "$1/.config" - | xargs
}

# make_modules KERNEL DIR MAKE_ARG...: build those in DIR, with the compiler that KERNEL had.
make_modules() {
	local build make

	build=$(fetch kernel "$1")/build
	make=(make -s -C "$build" M="$2" -j"$(nproc)" CONFIG_DEBUG_INFO_BTF_MODULES= "${@:3}" modules)
	if is_debian_kernel "$1"; then
		# pahole is not run, so its version need not match.
		with_compiler "${make[@]}" {,CONFIG_}PAHOLE_VERSION=0
	elif grep -qx CONFIG_CC_IS_CLANG=y "$build/.config"; then
		need clang
		! grep -qx CONFIG_LD_IS_LLD=y "$build/.config" || make+=(LLVM=1)
		"${make[@]}" CC=clang
	else
		need gcc
		"${make[@]}"
	fi
}

# copy_modules KERNEL_DIR TO MODULE...: with what they need, named in load order.
copy_modules() {
	local path n=10

	"$TOOLS/usr/sbin/modprobe" -d "$1" -S "$(< "$1/release")" -C /dev/null -a \
		--show-depends "${@:3}" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
		while read -r path; do
			n=$((n + 1))
			case $path in
			*.zst) zstd -dc ;;
			*.gz) gzip -dc ;;
			*) xz -dcf ;;
			esac < "$path" > "$2/$n.ko"
		done
}

# copy_program NAME TO: put one of the guests' programs in TO/bin, with its libraries.
copy_program() {
	local root program

	root=$(fetch root)/files
	program=$(PATH=$root/usr/sbin:$root/usr/bin type -P "$1")
	mkdir -p "$2"/{bin,lib64,"$LIBRARIES"}
	cp "$program" "$2/bin"
	"$root/$LOADER" --library-path "$root/$LIBRARIES" --list "$program" |
		sed -n 's/^[^/]* => \(.*\) (0x.*/\1/p' | xargs -d '\n' cp -L -t "$2/$LIBRARIES"
	cp "$root/$LOADER" "$2/lib64"
}
