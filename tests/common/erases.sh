# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Erases that can be stopped midway.

BOTH=(features "security,sanitize")

# A drive of three pieces, whose second piece is the device $NAME-piece
piecewise_drive() {
	N=24576
	make_disk
	make_dm "$NAME-piece" "0 8192 linear $DISK $((START + 8192))"
	make_dm "$NAME-all" "0 $((START + 8192)) linear $DISK 0
$((START + 8192)) 8192 linear $DEV-piece 0
$((START + 16384)) $((8192 + START)) linear $DISK $((START + 16384))"
	make_metadata
	piecewise_again
}

piecewise_again() {
	DISK=$DEV-all persistent_drive "${BOTH[@]}"
}

# start_erase ERROR: send one that stalls in the second piece, and is to end with ERROR.
start_erase() {
	hold "$NAME-piece"
	fails_with "$1" erase &
	SENDER=$!
	wait_until has_status erasing=33
}
