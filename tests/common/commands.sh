# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# The drive's commands and its status.

YES=--yes-i-know-what-i-am-doing

msg() {
	dmsetup message "$NAME" 0 "$@"
}

# set_max BLOCKS [nonvolatile]: the pair of commands, 28-bit.
set_max() {
	msg read_native_max > /dev/null
	msg set_max $(($1 - 1)) "${@:2}"
}

set_max_ext() {
	msg read_native_max_ext > /dev/null
	msg set_max_ext $(($1 - 1)) "${@:2}"
}

# erase [WORD...]: the pair of commands, with the password 01 unless the words give another
erase() {
	msg security_erase_prepare
	msg security_erase "${@:-01}"
}

has_status() {
	(status_has "$@") 2> /dev/null
}

# status_has KEY=VALUE...
status_has() {
	local status word

	status=" $(dmsetup status "$NAME") "
	for word; do
		expect_in "$status" " $word "
	done
}

# The status, less the keys that tell of refusals
state() {
	local status

	status=$(dmsetup status "$NAME")
	echo "${status% rejected_io=*}"
}

# aborts REASON COMMAND...: the drive refuses it with ABRT.
aborts() {
	fails_with "$EIO" "${@:2}"
	status_has last_error=abrt "reason=$1"
}

in_use() {
	fails_with "$EBUSY" msg "$@"
	status_has reason=in-use
}

# Set ID to the IDENTIFY words, as numbers.
identify() {
	local word

	ID=()
	for word in $(msg identify); do
		ID+=($((16#$word)))
	done
	expect ${#ID[@]} 256
}

# bit_is WORD BIT VALUE
bit_is() {
	expect "word $1 bit $2: $((ID[$1] >> $2 & 1))" "word $1 bit $2: $3"
}
