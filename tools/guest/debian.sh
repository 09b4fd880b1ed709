# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Debian's packages, downloaded and unpacked but never installed. debootstrap finds them and
# checks their signatures. None of this needs root, apt or dpkg.

STABLE=trixie
OLD_STABLE=bookworm

# "Debian Archive Automatic Signing Key (13/trixie)", which signs both and the backports. It is
# debian-archive-trixie-automatic.gpg of Debian's debian-archive-keyring, with the fingerprint
# 04B5 4C3C DCA7 9751 B16B C6B5 2256 29DF 75B1 88BD. A host's own keyring may be too old, as on
# Ubuntu 22.04. A host may also have none, and debootstrap would then check nothing.
KEYRING=$TOP/tools/guest/debian-13.gpg

# Print HPA_MIRROR, or the Debian mirror of this machine's apt. Nothing means debootstrap's own.
mirror() {
	if [[ ${HPA_MIRROR-} ]]; then
		echo "$HPA_MIRROR"
	elif has_program apt-get; then
		# shellcheck disable=SC2016
		apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' |
			grep -m 1 -E '^(https?|file):' || true
	fi
}

need_debootstrap() {
	[[ $(uname -m) == x86_64 ]] || die "the guests and their tools are for x86-64 machines"
	need debootstrap wget perl gpgv ar tar xz gzip make find cmp flock
}

# why_debootstrap_failed LOG
why_debootstrap_failed() {
	case $(< "$1") in
	*"signed by unknown key"*) echo "No key in $KEYRING has signed that release." ;;
	*"Invalid Release signature"*) echo "The mirror's files are not those that Debian signed." ;;
	*"Error executing gpgv"*) echo "gpgv could not check the release's signature." ;;
	*) echo "HPA_MIRROR= names another Debian mirror." ;;
	esac
}

# for_guests FUNCTION ARG...: its packages are of the guests' architecture, not of the host's.
for_guests() {
	local package_arch=$HPA_ARCH

	"$@"
}

# run_debootstrap DIR SUITE OPTION...
run_debootstrap() {
	local log=$1.log

	# Every release has the script of sid, and an older debootstrap has no other name for it.
	debootstrap --arch="${package_arch-amd64}" --variant=minbase --keyring="$KEYRING" \
		"${@:3}" "$2" "$1" "$(mirror)" sid &> "$log" ||
		die "debootstrap failed for $2. $(why_debootstrap_failed "$log")
$(tail -n 5 "$log")"
	grep '^W: ' "$log" >&2 || true
	rm "$log"
}

# package_index DIR SUITE: leave its list of packages in DIR/Packages.
package_index() {
	run_debootstrap "$1/index" "$2" --print-debs --keep-debootstrap-dir
	mv "$1"/index/var/lib/apt/lists/*_Packages "$1/Packages"
	rm -r "$1/index"
}

# download DIR SUITE PACKAGES [OPTION...]: into DIR/debs, beside the base system's packages
download() {
	say "Downloading from Debian $2: $3"
	run_debootstrap "$1/download" "$2" --download-only --include="${3// /,}" "${@:4}"
	mv "$1/download/var/cache/apt/archives" "$1/debs"
	rm -r "$1/download"
}

# unpack DIR DEB...: owned by the caller, and so with no program set-user-ID
unpack() {
	# shellcheck disable=SC2016
	printf '%s\0' "${@:2}" | xargs -0 -n 1 -P "$(nproc)" bash -o pipefail -c '
		umask 022
		ar p "$1" data.tar.xz | tar -C "$0" -xJ --no-same-owner --no-same-permissions \
			--keep-directory-symlink --exclude=./usr/share/{doc,info,locale,man}' "$1"
}

# unpack_alone DIR SUITE PACKAGE...: without what they depend on
unpack_alone() {
	local package debs=()

	download "$1" "$2" "${*:3}" --no-resolve-deps --exclude=apt
	for package in "${@:3}"; do
		debs+=("$1/debs/${package}_"*.deb)
	done
	unpack "$1" "${debs[@]}"
	rm -r "$1/debs"
}

# unpack_system DIR PACKAGE...: a small system with these. DIR/packages lists the versions.
unpack_system() {
	local name

	download "$1" $STABLE "${*:2}" --exclude=apt
	for name in bin sbin lib lib64; do
		mkdir -p "$1/usr/$name"
		ln -s "usr/$name" "$1/$name"
	done
	unpack "$1" "$1"/debs/*.deb
	(cd "$1/debs" && printf '%s\n' *.deb) | sed -E 's/_([0-9]+%3a)?/ /; s/_.*//' > "$1/packages"
	rm -r "$1/debs"
}

# with_patchelf ROOT ARG...: run the one that unpack_programs left in ROOT.
with_patchelf() {
	"$1/$LOADER" --library-path "$1/$LIBRARIES" "$1/patchelf" "${@:2}"
}

# relocate ROOT DIR...: make the programs in those directories take the loader and the
# libraries in ROOT. They then run on any Linux, with no chroot and no privilege.
relocate() {
	local dir dirs=() programs

	for dir in "${@:2}"; do
		[[ ! -d $dir ]] || dirs+=("$dir")
	done
	mapfile -d '' -t programs < <(
		find "${dirs[@]}" -type f -perm -u+x ! -name '*.so' ! -name '*.so.*' -print0 |
			xargs -0 grep -lZaF /lib64/ld-linux-x86-64.so.2 |
			perl -0ne 'open F, substr $_, 0, -1; read F, $magic, 4; print if $magic eq "\x7fELF"')
	# In this order: the other makes the segments of gcc's programs overlap.
	with_patchelf "$1" --force-rpath --set-rpath "$1/$LIBRARIES:$1/usr/lib" "${programs[@]}"
	with_patchelf "$1" --set-interpreter "$1/$LOADER" "${programs[@]}"
}

# unpack_programs DIR PACKAGE...: a system whose programs run from where they are
unpack_programs() {
	local file

	unpack_system "$1" patchelf "${@:2}"
	mv "$1/usr/bin/patchelf" "$1"
	rm "$1/usr/sbin/ldconfig"
	while IFS= read -r file; do
		ln -sfn "$1$(readlink "$file")" "$file"
	done < <(find "$1/usr" -lname '/*')
	relocate "$1" "$1"/usr/{bin,sbin,lib*/{gcc,llvm-*}}

	# A library with a search path of its own would ignore the program's, and find the host's.
	for file in "$1/$LIBRARIES"/lib*.so.*; do
		[[ -L $file || -z $(with_patchelf "$1" --print-rpath "$file") ]] ||
			with_patchelf "$1" --remove-rpath "$file"
	done
}
