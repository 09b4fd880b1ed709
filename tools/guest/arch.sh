# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# The architecture of the guests and of all that is built for them: HPA_ARCH, as Debian calls it.
# For any but amd64 the compilers are cross compilers, and the kernel is Debian 13's.

HPA_ARCH=${HPA_ARCH:-amd64}

# The compiler's prefix, and Debian's flavour of kernel
case $HPA_ARCH in
amd64) TRIPLET=x86_64-linux-gnu FLAVOUR=amd64 ;;
arm64) TRIPLET=aarch64-linux-gnu FLAVOUR=arm64-16k ;;
armhf) TRIPLET=arm-linux-gnueabihf FLAVOUR=armmp ;;
s390x) TRIPLET=s390x-linux-gnu FLAVOUR=s390x ;;
*) die "HPA_ARCH is amd64, arm64, armhf or s390x, not '$HPA_ARCH'" ;;
esac

is_cross() {
	[[ $HPA_ARCH != amd64 ]]
}

# For the others, only the modules are compiled.
has_guests() {
	[[ $HPA_ARCH == amd64 || $HPA_ARCH == arm64 ]]
}
