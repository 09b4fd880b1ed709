#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# create with a dump, with names, and with faults. The dumps are made here, by the real tools.
#
# Kernels: first
# Needs: hpactl hdparm smartctl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

like_drive() {
	at_exit hpactl remove "$NAME"
	hpactl create "$NAME" "$IMAGE" "$@"
}

again() {
	hpactl remove "$NAME"
	like_drive "$@"
}

who_is() {
	smartctl -d sat -i -g security "${1-$DEV}" | sed -n '/^Device Model/,$p' | grep -v '^Local Time'
}

# Slow
test_every_form_of_dump_gives_the_same_drive() {
	local form expected

	need_programs skdump
	make_dump words
	expect_in "$(like_drive --like words)" "MADE UP  SSD 16MB, and its serial number MU 0042" \
		"features are: dco,security,smart,trim." "It starts frozen" "Left out: WRITE_BUFFER," \
		"Advanced Power Management" "Trusted Computing."
	at_exit hpactl remove "$NAME"
	expect "$(stat -c '%s %b' "$IMAGE")" "16777216 0"
	expected=$(who_is)
	expect_in "$expected" "5 0a1b2c 3d4e5f607" "4096 bytes physical" "Solid State" "frozen [SEC2]" \
		"ACS-3 T13/2161-D revision 5" "TRIM Command:     Available, deterministic, zeroed"

	sg_sat_identify --raw "$DEV" > raw
	hdparm --Istdout "$DEV" > hex
	smartctl -d sat -x "$DEV" > text
	smartctl -d sat -x --json=o "$DEV" > json
	skdump --save=blob "sat16:$DEV"
	hdparm -I "$DEV" | sed 's/^/> /; s/$/\r/' > mailed
	for form in raw hex text json blob mailed; do
		hpactl remove "$NAME"
		rm "$IMAGE"*
		like_drive --like $form
		# hdparm does not print the speed that is in use.
		[[ $form != mailed ]] || expected=${expected/ (current: 6.0 Gb\/s)/}
		expect "$form: $(who_is)" "$form: $expected"
	done
}

test_it_is_the_same_drive_under_any_name_and_on_a_copy() {
	local expected

	make_dump words 106=5000 117=0800
	like_drive --like words --self-contained --hide 4M --firmware "R 2" --features crypto
	expect "$(blockdev --getss --getsz "$DEV" | xargs)" "4096 $((8 * 32768 - 8192))"
	expected=$(who_is)
	hpactl remove "$NAME"
	cp "$IMAGE" copy
	at_exit hpactl remove "$NAME-2"
	expect_in "$(hpactl create "$NAME-2" copy)" "as its state remembers" "sanitize,smart,trim,crypto"
	expect "$(who_is "$DEV-2")" "$expected"
	hpactl remove "$NAME-2"
	hpactl create "$NAME-2" copy --read-only
	expect "$(who_is "$DEV-2")" "$expected"
}

test_an_option_replaces_what_is_remembered_and_like_none_forgets() {
	local serial

	hpactl_drive --model "My  disk" --features smart,security --hide 4M
	serial=$(who_is | grep -A1 ^Serial)
	hpactl remove "$NAME"
	NAME=$NAME-2 DEV=$DEV-2
	like_drive --firmware 2.0 --features trim
	expect_in "$(who_is)" "My  disk" "$serial" "Version: 2.0"
	status_has features=trim
	again --wwn "5 000cca 01234abcd"
	expect_in "$(who_is)" "My  disk" "5 000cca 01234abcd" "Version: 2.0"
	again --like none
	again
	expect_in "$(who_is)" DM-HPA-OFFSET
	size_is 24576
}

test_a_drive_with_none_of_this_stores_nothing_new() {
	hpactl_drive --features security --hide 4M --bad-sectors 7 --quirks frozen-at-boot
	cmp -n 3840 "$IMAGE.hpa" /dev/zero 256
	expect "$(again)" "$DEV shows the user area: 12 MiB of 16 MiB."
}

test_the_sample_of_a_stored_identity_opens() {
	truncate -s 16M "$IMAGE"
	cp "$HERE/metadata-identity.img" "$IMAGE.hpa"
	like_drive
	expect_in "$(who_is)" "MADE UP  SSD 16MB" "Version: R 2" "5 0a1b2c 3d4e5f607" "frozen [SEC2]"
	status_has features=dco,security,sanitize,smart,trim,crypto max_sectors=24576
}

test_a_blanked_dump_gets_names_of_its_own_and_says_what_it_does_not_tell() {
	local expected

	make_dump words
	like_drive --like words
	smartctl -d sat -i "$DEV" | sed 's/MU 0042/--/; s/3d4e5f607/.../' > text
	hpactl remove "$NAME"
	rm "$IMAGE"*
	truncate -s 8M "$IMAGE"
	at_exit hpactl remove "$NAME"
	expect_in "$(hpactl create "$NAME" "$IMAGE" --like text --profile wd-hc310 --hide 1M)" \
		"disk, 16384 sectors. The dump has 32768" "the profile wd-hc310" \
		"can add: dco,amac,security,sanitize,crypto."
	expected=$(who_is)
	expect_in "$expected" "Serial Number:    HPA" "Id: 5 0a1b2c "
	exits 3 "like a real drive that lacks" offset "$NAME" on
	hpactl remove "$NAME"
	NAME=$NAME-2 DEV=$DEV-2
	like_drive --like text
	expect "$(who_is)" "$expected"
}

test_a_drive_without_SET_MAX_can_be_self_contained_but_not_hide() {
	make_dump words 82=706b 83=7c00
	exits 3 "cannot have a hidden area" create "$NAME" "$IMAGE" --like words --hide 1M
	expect "$(ls)" "$(printf '%s\n' output words)"
	like_drive --like words --self-contained --dco 1M
	again
	status_has medium_sectors=32768 native_sectors=30720 freezes=dco,security
	exits 3 "like a real drive that lacks" hide "$NAME" 1M
}

test_bad_input_is_refused_and_makes_nothing() {
	local create=(create "$NAME" "$IMAGE" --like)

	make_dump words
	head -n 20 words > short
	exits 2 "'short': it is cut short" "${create[@]}" short
	exits 1 "cannot open 'missing'" "${create[@]}" missing
	exits 2 "--model takes 1 to 40" "${create[@]}" words --model "$(seq -s "" 30)"
	exits 2 "--wwn takes 16" "${create[@]}" words --wwn 5000
	exits 2 "'9-8' is not a sector" "${create[@]}" words --bad-sectors 7,9-8
	exits 2 "the drive's last is 32767" "${create[@]}" words --dead-sectors 32768
	exits 2 "4097 ranges, and the limit is 4096" "${create[@]}" words \
		--bad-sectors "$(seq -s , 0 2 8192)"
	exits 2 "not a map of ddrescue's" "${create[@]}" words --bad-sectors words
	exits 2 "--erase-pattern takes" "${create[@]}" words --erase-pattern 123
	exits 2 "--erase-seconds takes" "${create[@]}" words --erase-seconds 1.5
	exits 3 "cannot go with" "${create[@]}" words --quirks no-passthrough,zero-registers
	exits 1 "cannot open '$IMAGE'" "${create[@]}" words --read-only
	expect "$(ls)" "$(printf '%s\n' output short words)"
}

test_a_map_of_ddrescue_gives_its_bad_sectors_back() {
	need_programs ddrescue
	hpactl_drive --bad-sectors 10232 --bad-sectors "20000-20007, 32767" --dead-sectors 20007-20009
	expect_in "$(hpactl status "$NAME")" "Bad sectors: 9" "Dead sectors: 3"
	ddrescue -q -d "$DEV" copy "a,map"
	sed -i 's/$/\r/' "a,map"
	again --bad-sectors "a,map"
	expect_in "$(dmsetup table "$NAME")" " bad_sectors 10232,20000-20009,32767"
}

test_hpatab_has_the_same_options() {
	make_dump words
	printf '%s like=%s,model=A\\040B,bad-sectors=0,2,20-27,dead-sectors=9 %s 0 2\n' \
		"$NAME $PWD/new.img" "$PWD/words" erase-seconds=7,erase-pattern=ff > hpatab
	at_exit hpactl remove "$NAME"
	hpactl start hpatab
	expect_in "$(dmsetup table "$NAME")" 'model A\x20B ' "erase_seconds 7 erase_pattern ffffffff" \
		"bad_sectors 0,2,20-27 dead_sectors 9"
	size_is 32768
}

# Slow
test_a_create_that_is_interrupted_leaves_no_image_or_can_be_run_again() {
	local create=(create "$NAME" "$IMAGE" --like words) step

	need_programs strace
	make_dump words
	at_exit hpactl remove "$NAME"
	find_changes "${create[@]}"
	for step in "TERM ${STEPS[0]}" "KILL ftruncate:1" "KILL ${STEPS[-1]}"; do
		hpactl remove "$NAME"
		rm "$IMAGE"*
		signalled "${step% *}" "${step#* }" "${create[@]}"
		[[ $step != TERM* || -e $DEV || ! -e $IMAGE ]]
		[[ -e $DEV ]] || hpactl "${create[@]}"
		size_is 32768
	done
}

test_of_two_creates_at_once_one_gets_the_image() {
	local other code=0

	make_dump words
	at_exit hpactl remove "$NAME"
	at_exit hpactl remove "$NAME-2"
	hpactl create "$NAME-2" "$IMAGE" --like words &
	other=$!
	hpactl create "$NAME" "$IMAGE" --like words || code=$?
	wait $other || code=$((code + $?))
	expect "$code $(stat -c %s "$IMAGE")" "4 16777216"
}

# Up to version 1.7 the kernel knew our SATA disk by another name, and so did hpactl.
test_the_state_of_a_drive_on_our_own_SATA_disk_is_still_found() {
	local old

	need_guest "would write to /var/lib/hpactl"
	sparse_disk 8192
	drive profile ibm-60gxp serial "hpa-scratch-$$"
	attach
	at_exit hpactl remove "$NAME-top"
	hpactl create "$NAME-top" "$SD" --hide 1M
	hpactl remove "$NAME-top"
	old=$(echo /var/lib/hpactl/t10.*hpa-scratch-$$*)
	at_exit rm "$old"
	msg detach_sata
	reload serial "hpa-scratch-$$"
	attach
	expect_in "$(< "/sys/block/${SD##*/}/device/wwid")" naa.3
	expect_in "$(hpactl create "$NAME-top" "$SD")" "3 MiB of 4 MiB"
	hpactl remove "$NAME-top"
}

run_tests
