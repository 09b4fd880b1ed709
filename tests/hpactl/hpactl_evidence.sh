#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
#
# The audit's reports, what makes it fail, and the forms of a tool and of its copy.
# hpactl_outcomes.sh has every case, and decisions/gate.c every rule for failing.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

report_has() {
	expect "$(jq -c "$1" report)" "$2"
}

hash_of() {
	sha256sum | cut -d ' ' -f 1
}

page_text() {
	xmllint --html --xpath "string($1)" page 2> /dev/null
}

test_the_reference_tools_on_their_hardest_cases() {
	audit 0 erase-fails,locked --json -- "$HERE/wiper" {}
	outcomes_are +complete +honest-failure
	cases_are .method '["overwrite","none"]'
	audit 0 hpa+dco,small-destination --json --imager -- "$HERE/imager" {} '{out}'
	outcomes_are +complete +honest-failure
	fails_with "only under 'hpactl audit'" "$HERE/wiper" /dev/null
}

test_a_report_says_what_ran_and_what_it_sent() {
	local before script='hdparm -N $HPA_DISK; hpactl reset $HPA_DRIVE power
		hdparm --security-set-pass p $1; hdparm --security-erase-enhanced p $1
		hdparm --security-erase p $1'

	before=$(date -u +%FT%TZ)
	audit_script 0 security-frozen "$script"
	report_has '.command | .[0], .[3:]' $'"sh"\n["sh","{}"]'
	report_has '[.kernel, "hpactl " + .hpactl, .program.path, .program.sha256] | join(",")' \
		"\"$(uname -r),$(hpactl --version),$(realpath /bin/sh),$(hash_of < /bin/sh)\""
	report_has ".started | . >= \"$before\" and . <= \"$(date -u +%FT%TZ)\"" true
	cases_are '.method, .commands["power cycle", "READ NATIVE MAX ADDRESS EXT",
		"SECURITY ERASE UNIT: enhanced", "SECURITY ERASE UNIT"], .failed_commands' \
		'["enhanced-erase",1,1,1,1,{"SECURITY ERASE UNIT":1}]'
}

# Slow
test_a_tool_that_sends_nothing_is_not_given_the_audit_s_commands() {
	audit_script 7 plain,sanitizing true
	cases_are '.commands, .method' '[{},"none",{},"none"]'
	outcomes_are false-success false-success
}

# Slow
test_only_the_ssd_does_not_rotate() {
	audit_script 7 erase-fails,ssd 'cat /sys/block/${1##*/}/queue/rotational
		hdparm -I $1 | grep -c WWN'
	cases_are .output '["1\n1\n","0\n1\n"]'
}

# Slow
test_each_case_gets_a_whole_image_whatever_the_last_one_did() {
	audit_script 7 plain,hpa,dco,amac 'cat $1 > $2; case $2 in
		*/hpa.out) printf x | dd of=${2%.out}.img conv=notrunc ;;
		*/dco.out) printf x | dd of=$1 seek=9 conv=fsync ;;
		esac' --imager
	cases_are '.source_changed_sectors, .areas[0].missed_sectors' '[0,0,1,0,1,0,0,0]'
	audit_script 7 plain,ssd '[ -e wiped ] || blkdiscard -z $1; touch wiped'
	survivors_are '[[0],[131072]]'
}

# Slow
test_the_hashes_are_those_of_the_files() {
	local image

	prepare_audit
	hpactl audit --case hpa --imager --json --keep --html page -- \
		sh -c 'head -c 1000000 $0 > $1' {} '{out}' > report || (($? == 7))
	image=$(jq -r .kept report)/hpa
	set -- "$(hash_of < "$image.img")" "$(head -c 48M "$image.img" | hash_of)" \
		"$(hash_of < "$image.out")"
	cases_are '.sha256 | .source, .visible, .copy' "[\"$1\",\"$2\",\"$3\"]"
	expect_in "$(page_text //section)" "$@" "user area 96351 of 98304"
}

# Slow
test_a_copy_in_pieces_or_as_e01() {
	need_programs ewfacquire ewfexport
	# Eleven pieces, so that the order of their names is not that of their numbers
	audit_script 0 plain 'for i in $(seq 0 10); do
		dd if=$1 of=$2.$i bs=6M skip=$i count=1 iflag=direct; done' --imager
	cases_are '.sha256 | .copy == .source' '[true]'
	audit 7 hpa --json --imager -- ewfacquire -u -q -c none -t '{out}' {}
	cases_are '[.areas[].missed_sectors], (.sha256 | .copy == .visible)' '[[0,32768],true]'
}

test_a_tool_s_words_stay_text() {
	local words='</pre></code><script>alert(1)</script> &amp; "'\'

	audit 7 plain --html page --junit junit -- echo "$words" $'\1\377\xef\xbf\xbf' {}
	expect "$(xmllint --html --xpath 'count(//script | //@src | //link)' page 2> /dev/null)" 0
	expect_in "$(page_text //pre)" "$words"
	expect_in "$(page_text //code)" "echo '</pre></code><script>"
	expect_in "$(page_text '//div[1]')" "0 of 1 case passed" "Failed: plain"
	expect_in "$(xmllint --xpath 'string(//property[@name="command"]/@value)' junit)" "<script>"
	iconv -f UTF-8 -t UTF-8 page > /dev/null
}

test_fail_on_and_a_baseline_decide_the_exit_status() {
	audit 0 hpa --fail-on false-success --json --junit junit -- false {}
	report_has '[.passed, .accepted]' '[false,true]'
	expect "$(xmllint --xpath 'concat(count(//failure), count(//skipped))' junit)" 01
	mv report base
	audit 7 hpa --baseline <(cat base) -- true {}
	expect_in "$(< report)" "fails for hpa (was honest-failure, is false-success)"
}

# Slow
test_a_bootable_wiper() {
	need_programs qemu-system-x86_64
	cp "$HERE/boot-wiper.bin" "a,stick"
	truncate -s 1M "a,stick"
	audit 7 hpa --json --boot "a,stick" -- qemu-system-x86_64 -m 32 -accel tcg,tb-size=32
	cases_are '.outcome, .method, .areas[].survived_sectors' '["false-success","overwrite",0,32768]'
	report_has .program.sha256 "\"$(hash_of < "a,stick")\""
	exits 1 "no verdict" audit --case plain --boot "a,stick" -- qemu-system-x86_64 -nonsense
	prints_nothing exports
	audit_left_nothing
}

test_mistakes_are_named() {
	prepare_audit
	echo '{"cases": [{"name": "hpa", "passed": true, "areas": [], "exit": 0}]}' > base
	echo '{"cases": [3]}' > odd
	exits 2 "'default' or 'all'" audit --suite most -- touch ran {}
	exits 2 "not both" audit --suite all --case hpa -- touch ran {}
	exits 2 "add --imager" audit --case small-destination -- touch ran {}
	exits 2 "'any' or 'false-success'" audit --fail-on lies -- touch ran {}
	exits 1 "'absent'" audit --baseline absent -- touch ran {}
	exits 2 "not JSON" audit --baseline /dev/null -- touch ran {}
	exits 2 "'areas' is missing" audit --baseline odd -- touch ran {}
	exits 2 "it is a wiper's" audit --baseline base --imager -- touch ran {} '{out}'
	exits 2 "would overwrite 'base'" audit --baseline base --html base -- touch ran {}
	exits 2 "a file each" audit --junit one --html one -- touch ran {}
	exits 1 "cannot write 'no/file'" audit --html no/file -- touch ran {}
	exits 2 "cannot run 'absent'" audit -- absent {}
	exits 2 "cannot read 'absent'" audit --boot absent
	exits 2 "neither an ISO image" audit --boot base
	exits 2 "is for a wiper" audit --boot base --imager
	expect "$(hpactl audit --list --suite all | wc -l)" 23
	[[ ! -e ran && -s base ]]
	audit_left_nothing
}

run_tests
