#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What the scripts choose on hosts other than this one: the accelerator, and the packages
# to ask for. The CPU, the KVM device and the package managers are all stand-ins.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tools/guest/qemu.sh
. "$TOP/tools/guest/qemu.sh"

# choice ACCEL CPU_FLAGS DEVICE
choice() {
	printf 'model name\t: no vmx here\nflags\t\t: %s\n' "$2" > "$work/cpuinfo"
	ACCEL=$1 accelerator "$work/cpuinfo" "$3"
}

no_device() {
	prints tcg choice "" "fpu svm" "$work/kvm" && [[ ! -e $work/kvm ]]
}

# A session has no terminal at first, so not even root can open /dev/tty in it.
closed_device() {
	export -f why_no_kvm
	echo "flags : vmx" > "$work/cpuinfo"
	prints "/dev/tty cannot be opened" setsid -w bash -c "why_no_kvm '$work/cpuinfo' /dev/tty"
}

# need_with MANAGERS THING...: on a host that has only those package managers
need_with() {
	local program bin

	bin=$(mktemp -d -p "$work")
	for program in awk sort tr sed mkdir flock env; do
		ln -s "$(type -P $program)" "$bin"
	done
	for program in $1; do
		# shellcheck disable=SC2016
		printf '#!/bin/sh\necho "${0##*/} $*"\n' > "$bin/$program"
		chmod +x "$bin/$program"
	done
	PATH=$bin CACHE=$bin need "${@:2}"
}

apt_installs() {
	need_with "apt-get dpkg-query sudo" sed xz wget &> "$work/output" &&
		grep -q 'apt-get .* install --no-install-recommends wget xz-utils$' "$work/output"
}

# Whatever the host has, none of these takes a library from it.
tools_are_whole() {
	local name

	use_tools
	for name in clang gcc-12 ld qemu-system-x86_64 rsync; do
		LD_TRACE_LOADED_OBJECTS=1 "$TOOLS/usr/bin/$name"
	done | grep -vF -e "$TOOLS/" -e linux-vdso > "$work/output"
	[[ ! -s $work/output ]] && "$TOOLS/usr/bin/clang" --version > /dev/null
}

echo 1..14
check "the cached tools have all their libraries" tools_are_whole
check "KVM is used with vmx" prints kvm choice "" "fpu vmx sse" /dev/null
check "KVM is used with svm" prints kvm choice "" "fpu svm" /dev/null
check "a device without the CPU's support is not used" prints tcg choice "" "fpu svm_lock" /dev/null
check "without a device there is no KVM, and none is made" no_device
check "a device that cannot be opened is not used" closed_device
check "ACCEL=tcg overrides KVM" prints tcg choice tcg "fpu vmx" /dev/null
check "ACCEL=kvm says why it cannot work" fails_saying "neither vmx nor svm" choice kvm fpu /dev/null
check "a guest refuses an unknown ACCEL" \
	fails_saying "ACCEL is kvm or tcg, not 'hvf'" env ACCEL=hvf "$TOP/tools/guest/run" true

check "what is there is not asked for" prints "" need_with "" sed /dev/null
check "apt installs what is missing" apt_installs
check "dnf's names are given" \
	fails_saying $'run:\n    dnf install ShellCheck xz' need_with dnf sed xz shellcheck
check "pacman's names are given" \
	fails_saying $'run:\n    pacman -S python-sphinx' need_with pacman sphinx-build
check "with no known manager, all three are" fails_saying \
	$'apt install xz-utils\n    dnf install xz\n    pacman -S xz' need_with "" xz
