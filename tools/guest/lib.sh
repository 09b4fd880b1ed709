# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# What the host-side scripts share: paths, messages and Debian packages.

set -euo pipefail

TOP=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
BUILD=$TOP/build
CACHE=${HPA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/dm-hpa-offset}
KERNELS=${KERNELS:-6.1 6.12}
PATH=$PATH:/usr/sbin:/sbin
HPACTL_PACKAGES=(pkg-config libdevmapper-dev libblkid-dev libfdisk-dev libjson-c-dev zlib1g-dev)
KERNEL_PACKAGES=(flex bison bc libelf-dev)

# The scripts run builds of their own, which must not inherit the caller's.
unset MAKEFLAGS MAKELEVEL MFLAGS

say() {
	echo "==> $*" >&2
}

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

# need_packages PACKAGE...: install those that the host lacks.
need_packages() {
	local package missing=() as_root=()

	command -v dpkg-query > /dev/null ||
		die "this needs a Debian machine, with: $*"
	for package; do
		[[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>&1) == installed* ]] ||
			missing+=("$package")
	done
	((${#missing[@]})) || return 0

	say "Installing ${missing[*]}"
	((EUID == 0)) || as_root=(sudo)
	{
		"${as_root[@]}" apt-get -qq update &&
			"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
				apt-get -qy install --no-install-recommends "${missing[@]}"
	} >&2 || die "cannot install packages. As root, run:
    apt-get install --no-install-recommends ${missing[*]}"
}

# private_apt COMMAND ARG...: apt on package lists of our own, so that a
# download needs no root.
private_apt() {
	"$1" -o "Dir::State::Lists=$CACHE/apt/lists" -o "Dir::Cache=$CACHE/apt" \
		-o "APT::Sandbox::User=$(id -un)" -o APT::Update::Post-Invoke=: \
		"${@:2}"
}

update_package_lists() {
	mkdir -p "$CACHE/apt/lists/partial"
	private_apt apt-get -qq update >&2
}

# unpack_packages DIR PACKAGE...: download and unpack. Nothing is installed.
unpack_packages() {
	local dir=$1 deb
	shift

	say "Downloading $*"
	(cd "$dir" && private_apt apt-get -q download "$@" >&2)
	for deb in "$dir"/*.deb; do
		dpkg-deb -x "$deb" "$dir"
		rm "$deb"
	done
}

# cached NAME FUNCTION ARG...: unless $CACHE/NAME is complete, have
# "FUNCTION DIR ARG..." fill it. An interrupted run starts again.
cached() {
	local dir=$CACHE/$1 lock

	[[ ! -e $dir/.complete ]] || return 0
	mkdir -p "$CACHE"
	exec {lock}> "$dir.lock"
	flock "$lock"
	if [[ ! -e $dir/.complete ]]; then
		rm -rf "$dir"
		mkdir "$dir"
		"$2" "$dir" "${@:3}"
		touch "$dir/.complete"
	fi
	exec {lock}>&-
}

# is_our_kernel KERNEL: and not one that the user has built or installed
is_our_kernel() {
	[[ $1 =~ ^([0-9]+\.[0-9]+|cloud|debug)$ ]]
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

# compiler_for BUILD_DIR: print what make needs to use the kernel's own.
compiler_for() {
	! grep -qx CONFIG_CC_IS_CLANG=y "$1/.config" || echo CC=clang
	! grep -qx CONFIG_LD_IS_LLD=y "$1/.config" || echo LLVM=1
}

# copy_modules KERNEL_DIR TO MODULE...: with what they need, named in load order.
copy_modules() {
	local path n=10

	modprobe -d "$1" -S "$(< "$1/release")" -C /dev/null -a --show-depends "${@:3}" |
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

# Build hpactl, and put it on the PATH, which guests inherit.
build_hpactl() {
	need_packages gcc make "${HPACTL_PACKAGES[@]}"
	make -s -C "$TOP/tools" O="$BUILD/checked" CFLAGS="-O2 -g -Werror -fsanitize=undefined \
		-fsanitize-undefined-trap-on-error"
	PATH=$BUILD/checked:$PATH
}

# digest: a short name for standard input, for use in a cache key.
digest() {
	sha256sum | cut -c 1-12
}
