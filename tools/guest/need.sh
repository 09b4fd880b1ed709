# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What has to be installed on the host, as each distribution calls it.

# A program or a file, and its package for apt, dnf and pacman. Whatever is not listed has a
# package of its own name.
HOST_PACKAGES='
ar			binutils	binutils		binutils
cmp			diffutils	diffutils		diffutils
find			findutils	findutils		findutils
flock			util-linux	util-linux		util-linux
gpgv			gpgv		gnupg2			gnupg
groff			groff-base	groff-base		groff
qemu-system-x86_64	qemu-system-x86	qemu-system-x86-core	qemu-system-x86
shellcheck		shellcheck	ShellCheck		shellcheck
sphinx-build		python3-sphinx	python3-sphinx		python-sphinx
unshare			util-linux	util-linux		util-linux
xz			xz-utils	xz			xz
/usr/include/gelf.h	libelf-dev	elfutils-libelf-devel	libelf
/usr/include/stdio.h	libc6-dev	glibc-devel		glibc
'

# packages_for apt|dnf|pacman THING...
packages_for() {
	awk -v manager="$1" -v wanted="${*:2}" '
		NF { package[$1] = $(manager == "apt" ? 2 : manager == "dnf" ? 3 : 4) }
		END {
			for (i = 1; i <= split(wanted, things, " "); i++)
				print things[i] in package ? package[things[i]] : things[i]
		}' <<< "$HOST_PACKAGES" | sort -u | tr '\n' ' ' | sed 's/ $//'
}

has_program() {
	type -P "$1" > /dev/null
}

# need PROGRAM|FILE...: with apt, install those that the host lacks. Elsewhere, name them.
need() {
	local thing missing=() managers=()

	for thing; do
		[[ $thing == /* && -e $thing ]] || has_program "$thing" || missing+=("$thing")
	done
	((${#missing[@]})) || return 0

	if has_program apt-get && has_program dpkg-query; then
		# shellcheck disable=SC2046
		need_debian_packages $(packages_for apt "${missing[@]}")
		return
	fi
	! has_program dnf || managers+=("dnf install")
	! has_program pacman || managers+=("pacman -S")
	((${#managers[@]})) || managers=("apt install" "dnf install" "pacman -S")
	die "this machine lacks ${missing[*]}. As root, run:$(for thing in "${managers[@]}"; do
		printf '\n    %s %s' "$thing" "$(packages_for "${thing% *}" "${missing[@]}")"
	done)"
}

# need_debian_packages PACKAGE...: install those that the host lacks.
need_debian_packages() {
	has_program dpkg-query || die "this needs Debian or Ubuntu, with: $*"
	[[ $(lacking_debian_packages "$@") ]] || return 0
	locked "$CACHE/apt.lock" install_debian_packages "$@"
}

lacking_debian_packages() {
	local package

	for package; do
		[[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>&1) == installed* ]] ||
			echo "$package"
	done
}

# Another run may have installed them while this one waited for the lock.
install_debian_packages() {
	local missing as_root=()

	mapfile -t missing < <(lacking_debian_packages "$@")
	((${#missing[@]})) || return 0
	((EUID == 0)) || as_root=(sudo)
	say "Running: ${as_root[*]}${as_root:+ }apt-get install ${missing[*]}"

	# One source that cannot be reached need not stop the others from serving.
	"${as_root[@]}" apt-get -qq update >&2 || true
	"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qy -o DPkg::Lock::Timeout=600 \
		install --no-install-recommends "${missing[@]}" >&2 ||
		die "cannot install packages. As root, run:
    apt-get install --no-install-recommends ${missing[*]}"
}
