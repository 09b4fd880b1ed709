# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Saved copies. The user area of IMAGE has 9 MiB, which is two pieces and a part of one.

# make_system FILE [KIB]: sparse, with that much that cannot be compressed
make_system() {
	truncate -s 9M "$1"
	sectors -b fill "$1" 8 8
	sectors -b fill "$1" 18431 1
	head -c "${2-64}k" /dev/urandom | dd of="$1" bs=4k seek=1020 conv=notrunc status=none
}

# saved_drive [KIB]: with 1 MiB hidden. The file "factory" is what has been saved.
saved_drive() {
	make_system factory "$@"
	cp factory "$IMAGE"
	hpactl_drive --append 1M
	hpactl save "$NAME"
}

# user_area_is FILE
user_area_is() {
	cmp -n 9M "$1" "$IMAGE"
}

# saved KEY: of the status
saved() {
	hpactl status "$NAME" --json | jq -r ".saved_copy.$1"
}

# Overwrite data and holes alike.
change_user_area() {
	sectors -b write "$DEV" 0 32
	sectors -b write "$DEV" 8190 4
	sectors -b write "$DEV" 17000 8
	sync "$DEV"
}
