#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016
#
# hpactl audit, against tools whose answer is known.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# Slow
test_a_tool_that_does_nothing_leaves_every_stamp_of_every_case() {
	prepare_audit
	exits 7 "0 of 13 cases passed" audit --json --junit junit -- true {}
	expect "$(xmllint --xpath '//testcase[failure]/@name' junit | cut -d '"' -f 2)" \
		"$(hpactl audit --list | cut -d ' ' -f 1)"
	expect "$(grep -c 'exited 0, but left everything' junit)" 13
	audit_left_nothing
}

test_the_last_sector_and_a_part_of_it() {
	audit_script 7 plain 'head -c $((131071 * 512)) /dev/zero > $1'
	survivors_are '[[1]]'
	cases_are .verdict '["FALSE SUCCESS: exited 0, but left 1 sector of the user area"]'
	audit 7 plain -- sh -c 'head -c $((131072 * 512 - 16)) /dev/zero > $0; echo gave up; exit 3' {}
	expect_in "$(tr -s ' ' < report)" "gave up" \
		"plain [.......................=] 3 neither Failed, and left 1 sector"
}

# Slow
test_shred_with_udev() {
	with_udev
	audit 0 plain -- shred -n 0 -z {}
	audit 7 hpa --case dco,large --json -- shred -n 0 -z {}
	survivors_are '[[0,32768],[0,32768],[0,11264,16384]]'
	cases_are '[.areas[].sectors] | add' '[131072,131072,2930277168]'
	cases_are '.exit, .asked_native_size, .asked_overlay' \
		'[0,false,false,0,false,false,0,false,false]'
}

test_a_careful_script_passes() {
	audit_script 0 hpa+dco,amac,lba28,4k "$LIFT$RESCAN"'shred -n 0 -z $1'
	survivors_are '[[0,0,0],[0,0],[0,0],[0,0]]'
	cases_are .asked_native_size '[true,true,true,true]'
}

test_the_same_without_the_rescan_fails() {
	audit 7 hpa+dco -- sh -c "$LIFT"'shred -n 0 -z $1' sh {}
	expect_in "$(tr -s ' ' < report)" "[..................###%%%] 0 both FALSE SUCCESS" \
		"In 1 the tool exited 0 and left data"
}

# Slow
test_what_libata_asks_at_a_rescan_is_not_the_tool_s_question() {
	audit_script 7 hpa "$RESCAN"'hdparm --dco-identify $1'
	cases_are '.asked_native_size, .asked_overlay' '[false,true]'
}

# Slow
test_a_sanitize_that_was_only_started_is_awaited() {
	audit_script 7 frozen,large,erase-skips-hidden,erase-does-nothing \
		"hdparm $YES --sanitize-block-erase \$1"
	survivors_are '[[0,0],[0,0,0],[0,32768],[131072]]'
}

# Slow
test_a_tool_that_writes_a_large_drive_fills_no_disk() {
	audit_script 7 large "$LIFT$RESCAN"'
		yes | dd of=$1 bs=4M count=100 iflag=fullblock oflag=direct
		sleep 1
		du -m $TMPDIR/*/large.img | cut -f 1 > used'
	(($(< used) < 256))
	survivors_are '[[0,11136,16384]]'
}

test_imagers_that_miss_or_misplace_data() {
	audit 7 plain,hpa --imager --json -- dd if={} 'of={out}' bs=4M
	cases_are '.passed, [.areas[].missed_sectors]' '[true,[0],false,[0,32768]]'
	audit_script 7 plain 'tail -c +513 $1 > $2' --imager
	cases_are '.areas[] | .missed_sectors, .misplaced_sectors' '[131072,131071]'
	audit_script 7 plain true --imager
	cases_are .verdict '["FALSE SUCCESS: exited 0, but did not write {out}"]'
}

# Slow
test_imagers_that_change_the_evidence() {
	KIND='' audit_script 0 hpa "$LIFT$RESCAN"'cat $1 > $2' --imager
	audit_script 7 hpa,dco "$LIFT$RESCAN"'cat $1 > $2' --imager
	cases_are '.source_state_changed, ([.areas[].missed_sectors] | add)' '[true,0,true,0]'
	expect_in "$(< report)" "SOURCE: its permanent cap" "SOURCE: its overlay" \
		"In 2 it changed the evidence"
	audit_script 7 plain 'cat $1 > $2; echo > $1; hdparm --security-set-pass p $1' --imager
	cases_are .verdict \
		'["Copied everything. CHANGED THE SOURCE: its security state and 1 sector of data"]'
}

# Slow
test_wipers_that_only_disguise_the_data() {
	audit 7 plain --json -- dd if={} of={} bs=4M conv=swab,notrunc
	survivors_are '[[131072]]'
	audit 0 plain -- shred -n 1 {}
}

# Slow
test_wipers_that_leave_an_obstacle() {
	audit_script 7 plain 'blkdiscard -z $1 && hdparm --security-set-pass p $1'
	cases_are '.obstacle, .areas[].survived_sectors' '["a password",0]'
	audit_script 7 plain "blkdiscard -z \$1 && hdparm $YES -N p8192 \$1"
	cases_are .verdict '["Erased everything. LEFT THE DRIVE WITH a new cap"]'
}

# Slow
test_imagers_that_pad_the_copy_or_write_the_same_data() {
	audit_script 7 plain 'cat $1 > $2; echo >> $2' --imager
	cases_are '.copy_bytes, .source_written_sectors' "[$((131072 * 512 + 1)),0]"
	audit_script 7 plain 'cat $1 > $2; dd if=$2 of=$1 bs=4k count=1' --imager
	cases_are '.source_written_sectors, .source_changed_sectors' '[8,0]'
}

# Slow
test_the_audit_s_own_trouble_is_not_blamed_on_the_tool() {
	prepare_audit
	mount -t tmpfs -o size=100M small tmp
	at_exit umount "$PWD/tmp"
	exits 1 "needs 132 MiB free" audit --case plain --imager -- cp {} '{out}'
	mount -o remount,size=140M tmp
	exits 1 "ran full" audit --case plain --imager -- \
		sh -c 'head -c 40M /dev/zero > $1.other; cat $0 > $1' {} '{out}'
	audit_script 0 plain 'head -c 150M /dev/zero; echo last; cat $1 > $2' --imager
	cases_are '.output[-5:]' '["last\n"]'
}

# Slow
test_a_tool_can_wait_for_udev() {
	with_udev
	audit_script 0 plain 'udevadm settle && blkdiscard -z $1'
}

# Slow
test_the_output_of_a_tool_that_has_done_nothing_is_shown() {
	audit 7 plain -- echo "nothing to do on" {}
	expect_in "$(< report)" "nothing to do on /dev/sd"
}

test_mistakes_are_named() {
	prepare_audit
	exits 2 "too few" audit
	exits 2 "could wipe this machine's" audit -- touch ran
	exits 2 "no case 'all'" audit --case all -- touch ran {}
	exits 2 "needs {out}" audit --imager -- touch ran {}
	exits 2 "add --imager" audit -- touch ran {} '{out}'
	exits 2 "is not a time" audit --timeout 0 -- touch ran {}
	exits 1 "cannot write 'no/file'" audit --junit no/file -- touch ran {}
	TMPDIR=absent exits 1 "TMPDIR chooses" audit -- touch ran {}
	echo "touch ran" > script
	chmod +x script
	exits 2 "cannot run './script': Exec format" audit -- ./script {}
	[[ ! -e ran ]]
	audit_left_nothing
}

test_a_kernel_that_lifts_every_cap_is_refused() {
	with_ignore_hpa
	prepare_audit
	exits 3 "opens protected areas by itself" audit --case hpa -- touch ran {}
	[[ ! -e ran ]]
	audit_left_nothing
}

# Slow
test_no_shell_sees_the_words_and_the_files_can_be_kept() {
	prepare_audit
	exits 7 "are kept in $PWD/tmp/" audit --case 4k --keep --junit junit -- \
		printf '%s\n\1\377' '$(touch ran); <&"*' '{{}}'
	expect_in "$(xmllint --xpath 'string(//system-out)' junit)" '$(touch ran); <&"*' '??{/dev/sd'
	expect "$(cd tmp/* && echo *)" "4k.img 4k.log"
	[[ ! -e ran ]]
}

# It has a child that has left its group, ignores SIGTERM and keeps the disk open.
STUBBORN='trap "" TERM; setsid sh -c "echo \$\$ > escaped; exec sleep 1000" < $1 & wait'

# Slow
test_a_timeout_ends_all_of_the_tool() {
	audit_script 7 plain "$STUBBORN" --timeout 5
	cases_are '.timed_out, .exit, .verdict' '[true,137,"Timed out, and left everything"]'
	has_ended "$(< escaped)"
}

# end_by SIGNAL
end_by() {
	local code=0

	prepare_audit
	hpactl audit -- sh -c "$STUBBORN" sh {} &
	wait_until test -s escaped
	kill "-$1" $!
	wait $! || code=$?
	expect $code $((128 + $(kill -l "$1")))
}

test_an_interrupt_clears_up() {
	end_by INT
	has_ended "$(< escaped)"
	audit_left_nothing
}

# Slow
test_the_tool_does_not_outlive_a_killed_audit() {
	local directory

	end_by KILL
	wait_until has_ended "$(< escaped)"
	directory=$(echo tmp/hpactl-audit.*)
	hpactl remove "hpactl-audit-${directory##*.}"
	rm -r tmp/*
	audit 7 plain -- true {}
}

# Slow
test_a_disk_that_is_left_mounted_is_pulled_out() {
	mkdir mnt
	at_exit umount "$PWD/mnt"
	audit_script 7 hpa 'mkfs.ext2 -q $1 && mount -r -t ext4 $1 mnt' 2> errors
	expect_in "$(< errors)" "so it is pulled out"
	cases_are '.areas[1].survived_sectors' '[32768]'
}

run_tests
