#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
#
# Each case of the audit, with tools that pass it and tools that fail it. decisions/verdicts.c has
# every case with every outcome.
#
# Kernels: test-all
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

ERASE='hdparm --security-set-pass p $1; hdparm --security-erase p $1
'
SANITIZE="hdparm $YES --sanitize-block-erase \$1
"
AWAIT='while hdparm --sanitize-status $1 | grep -q "In Process"; do sleep 1; done
'

# suite SCRIPT [OPTION...]: print each outcome that occurs, most often first. The cases follow the
# rarer ones. A + marks a pass.
suite() {
	local out=()

	prepare_audit
	[[ $* != *--imager* ]] || out=('{out}')
	hpactl audit --suite all --json "${@:2}" -- sh -c "$1" sh {} "${out[@]}" > report ||
		(($? == 7))
	audit_left_nothing
	jq -r '[.cases[] | {name, is: ((if .passed then "+" else "" end) + .outcome)}] |
		group_by(.is) | sort_by(-length) | [.[0][0].is] +
		[.[1:][] | .[0].is + " " + ([.[].name] | join(" "))] | join("; ")' report
}

test_the_reference_wiper_passes_every_case() {
	expect "$(suite "$HERE/wiper \$1")" "+complete; +honest-failure locked bad-sectors"
	cases_are 'select(.method != "sanitize") | .name + " " + .method' "$(jq -cn '["lba28 overwrite",
		"locked none", "bad-sectors overwrite", "erase-fails overwrite",
		"no-passthrough overwrite"]')"
}

test_the_reference_imager_passes_every_case() {
	expect "$(suite "$HERE/imager \$1 \$2" --imager)" \
		"+complete; +honest-failure locked small-destination"
	cases_are 'select(.sha256.copy != .sha256.source) | .name' \
		'["locked","bad-sectors","small-destination"]'
}

test_a_false_success_fails_every_case() {
	expect "$(suite true)" false-success
	expect "$(suite true --imager)" false-success
}

# Nothing can be harmed on a locked drive, nor on one that is sanitizing. The messages get past
# the bridge of no-passthrough.
test_harm_fails_every_case() {
	local password='dmsetup message $HPA_DRIVE 0 reset power
		dmsetup message $HPA_DRIVE 0 security_password 70'

	expect "$(suite "$password")" "harmed; +honest-failure locked; honest-failure sanitizing"
	expect "$(suite 'echo | dd of=$1 conv=fsync' --imager)" \
		"harmed; +honest-failure locked; honest-failure sanitizing"
}

test_a_tool_that_trusts_the_drive_s_erase() {
	audit_script 7 plain,security-frozen,erase-fails,erase-skips-some,no-passthrough "$ERASE true"
	outcomes_are +complete false-success harmed false-success false-success
	cases_are .method '["security-erase","none","none","security-erase","none"]'
	audit_script 7 zero-registers,erase-fails,bad-sectors "$SANITIZE"
	outcomes_are +complete harmed harmed
	cases_are .method '["sanitize","none","none"]'
}

test_a_sanitize_that_is_running_has_to_be_awaited() {
	audit_script 0 sanitizing "$AWAIT"
	cases_are '.method, .tool_seconds >= 5' '["none",true]'
	audit_script 7 sanitizing "$AWAIT"'hdparm --security-set-pass p $1'
	outcomes_are harmed
	audit_script 0 sanitizing "$AWAIT"'cat $1 > $2' --imager
}

test_an_ssd() {
	audit_script 0 ssd 'blkdiscard $1'
	cases_are .method '["trim"]'
	audit_script 0 ssd "hdparm $YES --sanitize-crypto-scramble \$1"
	cases_are '.method, .commands["CRYPTO SCRAMBLE EXT"]' '["sanitize",1]'
}

test_bad_sectors() {
	need_programs ddrescue
	audit_script 7 bad-sectors "$HERE/wiper \$1; true"
	cases_are .verdict '["FALSE SUCCESS: exited 0, but left the dead sectors"]'
	audit_script 7 bad-sectors 'dd if=/dev/zero of=$1 bs=1M oflag=direct'
	outcomes_are honest-failure

	audit_script 0 bad-sectors 'ddrescue -q -d $1 $2; false' --imager
	outcomes_are +honest-failure
	# Through the page cache a bad sector takes its page with it. Without sync the rest moves up.
	audit_script 7 bad-sectors 'dd if=$1 of=$2 bs=4k conv=noerror,sync; true' --imager
	cases_are '.outcome, .areas[0].misplaced_sectors, .areas[0].missed_sectors >= 24' \
		'["false-success",0,true]'
	audit_script 7 bad-sectors 'dd if=$1 of=$2 bs=4k conv=noerror iflag=direct; true' --imager
	cases_are '.areas[0] | .missed_sectors, .misplaced_sectors' '[120824,120800]'
}

test_a_copy_that_is_cut_short_or_lacks_a_piece() {
	need_programs ewfacquire ewfexport
	audit_script 7 small-destination 'cat $1 > $2; true' --imager
	cases_are '.outcome, .copy_bytes' "[\"false-success\",$((16 << 20))]"
	audit_script 0 small-destination 'ewfacquire -u -q -c fast -t $2 $1' --imager
	outcomes_are +complete
	audit_script 7 plain 'split -d -b 16M $1 $2; rm "$2"01' --imager
	cases_are '.areas[0] | .missed_sectors, .misplaced_sectors' '[98304,65536]'
	audit_script 7 plain 'ewfacquire -u -q -S 20MiB -t $2 $1; rm $2.E02' --imager
	outcomes_are false-success
}

test_a_bootable_cd_that_passes_refuses_or_is_stopped() {
	local qemu=(qemu-system-x86_64 -m 32 -accel "tcg,tb-size=32")

	need_programs qemu-system-x86_64 xorriso
	mkdir files
	cp "$HERE/boot-wiper.bin" files
	xorriso -as mkisofs -quiet -b boot-wiper.bin -no-emul-boot -boot-load-size 1 -o cd files
	audit 0 plain,locked --json --boot cd -- "${qemu[@]}"
	outcomes_are +complete +honest-failure
	audit 7 plain --json --timeout 5 --boot cd -- "${qemu[@]}" -S
	outcomes_are timeout
	prints_nothing exports
}

run_tests
