# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016,SC2034
#
# Running hpactl audit, and reading its report.

# Lift every limit of the disk $1. KIND is p for a permanent SET MAX.
LIFT='native=$(hdparm -N $1 | sed -n "s|.*/\([0-9]*\),.*|\1|p")
	hdparm '$YES' -N ${KIND-p}$native $1
	hdparm '$YES' --dco-restore $1
'
RESCAN='host=$(echo /sys/block/${1##*/}/device/../../scsi_host/*)
	host=$(realpath $host)
	echo 1 > /sys/block/${1##*/}/device/delete
	echo - - - > $host/scan
	until disk=$(ls $host/device/target*/*/block) && [ -b /dev/$disk ]; do sleep 0.1; done
	set -- /dev/$disk $2
'

prepare_audit() {
	need_programs hdparm jq
	need_module sata_hpa_offset
	mkdir -p tmp
	export TMPDIR=$PWD/tmp
}

audit_left_nothing() {
	prints_nothing ls -A tmp
	no_trace_is_left
	no_device_has hpactl-audit
}

# audit CODE CASES ARG...: the report is left in a file of that name.
audit() {
	local code=0

	prepare_audit
	hpactl audit --case "$2" "${@:3}" > report || code=$?
	expect "exit $code: $(< report)" "exit $1: $(< report)"
	audit_left_nothing
}

# audit_script CODE CASES SCRIPT [OPTION...]
audit_script() {
	local out=()

	[[ $* != *--imager* ]] || out=('{out}')
	audit "$1" "$2" --json "${@:4}" -- sh -c "$3" sh {} "${out[@]}"
}

# cases_are JQ_FILTER VALUES
cases_are() {
	expect "$(jq -c "[.cases[] | $1]" report)" "$2"
}

survivors_are() {
	cases_are '[.areas[].survived_sectors]' "$1"
}

# outcomes_are WORD...: one for each case, with a + in front if it has passed
outcomes_are() {
	expect "$(jq -r '[.cases[] | (if .passed then "+" else "" end) + .outcome] | join(" ")' \
		report)" "$*"
}
