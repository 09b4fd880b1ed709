#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The check of Debian's signature, on hosts whose own keyring is too old or is missing. The
# mirror is a folder with nothing but InRelease.gz, which Debian signed for trixie-updates.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tools/guest/debian.sh
. "$TOP/tools/guest/debian.sh"

SUITE=trixie-updates

# index_from SED_SCRIPT: start a download from a mirror whose release has been edited so.
index_from() {
	local dir

	dir=$(mktemp -d -p "$work")
	mkdir -p "$dir/dists/$SUITE"
	gzip -dc "$TOP/tests/host/InRelease.gz" | sed "$1" > "$dir/dists/$SUITE/InRelease"
	HPA_MIRROR=file://$dir package_index "$dir" $SUITE
}

# It fails only after the signature, at the list of packages that the mirror lacks.
is_accepted() {
	fails_saying "names another Debian mirror" index_from "" &&
		grep -q "Valid Release signature (key id B8E5F13176D2A7A75220028078DBA3BC47EF2265)" \
			"$work"/*/index.log && rm "$work"/*/index.log
}

is_forgery_refused() {
	fails_saying "not those that Debian signed" index_from 's/^Label: Debian/Label: Forged/' &&
		rm "$work"/*/index.log
}

# A debootstrap whose default keyring is $work/host.gpg
need_debootstrap
export DEBOOTSTRAP_DIR=$work/debootstrap
cp -rL /usr/share/debootstrap "$DEBOOTSTRAP_DIR"
sed -i "s|^\s*keyring /.*|keyring $work/host.gpg|" "$DEBOOTSTRAP_DIR"/scripts/{sid,debian-common}

echo 1..5
check "a host with no keyring checks the signature" is_accepted
check "and refuses a forgery" is_forgery_refused
touch "$work/host.gpg"
check "a host whose keyring lacks Debian 13 checks the signature" is_accepted
check "and refuses a forgery" is_forgery_refused
KEYRING=$work/host.gpg
check "an unknown key is not blamed on the mirror" \
	fails_saying "No key in $KEYRING has signed" index_from ""
