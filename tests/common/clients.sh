# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Running stock programs on a drive, and drives that are like a made-up real one.

# says TEXT COMMAND...: whatever its status, with blanks squeezed
says() {
	expect_in "$({ "${@:2}" 2>&1 || true; } | tr -s ' \t\n' ' ')" "$1"
}

# warns_of_nothing COMMAND...: it succeeds, and prints nothing on standard error.
warns_of_nothing() {
	local output

	output=$("$@" 2>&1 > /dev/null) || fail "status $? from '$*': $output"
	[[ -z $output ]] || fail "'$*' warned: $output"
}

# on_both FUNCTION TABLE_OPTION...: with IT as each of the two devices of a new drive
on_both() {
	need_programs hdparm sg_raw
	drive "${@:2}"
	IT=$DEV "$1"
	dmsetup remove --retry "$NAME"
	drive "${@:2}"
	attach
	ask_for_descriptors
	IT=$SD "$1"
}

# By default libata tells of a failure in fixed-format sense data, which has no room for the
# registers. This sets D_SENSE in the control mode page.
ask_for_descriptors() {
	printf '\0\0\0\0\x0a\x0a\x06\0\0\0\0\0\xff\xff\0\x1e' > control-page
	sg_raw -s 16 -i control-page "$SD" 15 10 0 0 10 0 2> /dev/null
}

sparse_disk() {
	N=$1
	make_loop $((N + 2 * START))
	DISK=$LOOP
}

# ata DEVICE PROTOCOL COMMAND FEATURE COUNT LBA [SG_RAW_OPTION...]: a 48-bit pass-through
ata() {
	local -A flags=([none]="07 20" [in]="09 0e" [out]="0b 06" [dma-out]="0d 06")
	local cdb

	printf -v cdb '%02x ' $(($4 >> 8)) $(($4 & 255)) $(($5 >> 8)) $(($5 & 255)) \
		$(($6 >> 24 & 255)) $(($6 & 255)) $(($6 >> 32 & 255)) $(($6 >> 8 & 255)) \
		$(($6 >> 40)) $(($6 >> 16 & 255))
	# shellcheck disable=SC2086
	sg_raw "${@:7}" "$1" 85 ${flags[$2]} $cdb 40 "$3" 00
}

# put_name WORD TEXT BYTES: in WORDS
put_name() {
	local padded i

	printf -v padded '%-*s' "$3" "$2"
	for ((i = 0; i < $3; i += 2)); do
		printf -v "WORDS[$1 + i / 2]" '%02x%02x' "'${padded:i:1}" "'${padded:i + 1:1}"
	done
}

# make_up [WORD=HEX...]: set WORDS to the IDENTIFY data of a frozen SSD of 32768 blocks, with
# these changes, and LIKE to the same for a table. It announces much that the target lacks.
make_up() {
	local change i

	for ((i = 0; i < 256; i++)); do
		WORDS[i]=0000
	done
	put_name 10 "   MU 0042" 20
	put_name 23 "FW 1.02" 8
	put_name 27 "MADE UP  SSD 16MB" 40
	for change in 0=0040 1=0020 2=c837 3=0010 6=003f 47=8001 48=4001 49=2f00 50=4000 53=0007 \
		54=0020 55=0010 56=003f 57=7e00 59=0101 60=8000 63=0007 64=0003 69=4fb0 75=001f \
		76=850e 77=00c6 78=016c 79=0060 80=07fc 81=006d 82=746b 83=7d09 84=4163 85=7469 \
		86=bc09 87=4163 88=407f 89=0002 90=0004 92=fffe 100=8000 105=0008 106=6003 108=50a1 \
		109=b2c3 110=d4e5 111=f607 119=401e 120=401c 128=0029 130=beef 168=0003 169=0001 \
		206=003d 209=4000 217=0001 222=103f "$@"; do
		WORDS[${change%=*}]=${change#*=}
	done
	printf -v LIKE %s "${WORDS[@]}"
}

# make_dump FILE [WORD=HEX...]: the same, as 'hdparm --Istdout' prints it
make_dump() {
	make_up "${@:2}"
	printf '%s %s %s %s %s %s %s %s\n' "${WORDS[@]}" > "$1"
}
