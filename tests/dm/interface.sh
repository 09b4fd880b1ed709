#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The words of tables, messages and the status, good and bad.
#
# Kernels: first

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_status_of_a_new_drive() {
	drive max_sectors "$R"
	expect "$(dmsetup status "$NAME")" "0 $N hpa-offset native_sectors=$N max_sectors=$R \
nv_max_sectors=$R offset=off security=inactive unlock_tries=5 set_by=none nv_set=allowed \
revert=off lookahead=on profile=generic persistent=no rejected_io=0 last_error=none reason=none \
sata=none features=none quirks=none medium_sectors=$N freezes=none password=none password_tries=5 \
sanitize=idle erasing=none bad_sectors=0 dead_sectors=0 \
basics=lba48,set-max,set-max-security,offset note=none"
}

test_printed_table_loads_again() {
	local line number

	drive exclusive_switch serial S1 split_at_wrap profile ibm-dbca model M_1 max_sectors "$R"
	number=$(< "/sys/block/${DISK##*/}/dev")
	set_max 100 nonvolatile
	line=$(dmsetup table "$NAME")
	expect "$line" "0 $N hpa-offset $number $START 11 max_sectors $R profile ibm-dbca \
split_at_wrap model M_1 serial S1 exclusive_switch ephemeral"
	dmsetup remove "$NAME"
	dmsetup create "$NAME" --table "$line"
	expect "$(dmsetup table "$NAME")" "$line"
	reload
	expect "$(dmsetup table "$NAME")" "0 $N hpa-offset $number $START 1 ephemeral"
}

# id_string FIRST_WORD WORDS
id_string() {
	local word escapes=''

	identify
	for word in "${ID[@]:$1:$2}"; do
		printf -v escapes '%s\\x%02x\\x%02x' "$escapes" $((word >> 8)) $((word & 255))
	done
	printf '%b' "$escapes"
}

test_model_and_serial_are_in_identify() {
	drive model Odd serial 12345678901234567890
	expect "$(id_string 27 20)" "$(printf %-40s Odd)"
	expect "$(id_string 10 10)" 12345678901234567890
	expect "$(msg identify | grep -cxE '([0-9a-f]{4} ){7}[0-9a-f]{4}')" 32
}

test_default_serial_is_stable_and_differs_between_devices() {
	local first

	drive
	first=$(id_string 10 10)
	dmsetup remove "$NAME"
	drive
	expect "$(id_string 10 10)" "$first"
	NAME=$NAME-2
	drive
	[[ $(id_string 10 10) != "$first" ]]
}

test_default_serial_outlasts_a_rename_and_a_reload() {
	local first

	drive
	first=$(id_string 10 10)
	dmsetup rename "$NAME" "$NAME-2"
	NAME=$NAME-2
	at_exit dmsetup remove --retry "$NAME"
	reload serial S1
	reload
	expect "$(id_string 10 10)" "$first"
}

test_bad_tables_are_refused_by_cause() {
	local head before

	drive max_sectors "$R"
	head=$(table)
	before=$(dmsetup status "$NAME")
	bad_table "argument count" "0 $N hpa-offset $DISK"
	bad_table "lookup failed" "0 $N hpa-offset /dev/absent 0"
	bad_table "start is not a decimal" "0 $N hpa-offset $DISK -1"
	bad_table "start is not a decimal" "0 $N hpa-offset $DISK 18446744073709551616"
	bad_table "beyond the end" "0 $N hpa-offset $DISK 18446744073709551615"
	bad_table "beyond the end" "0 $N hpa-offset $DISK $((2 * START + 1))"
	bad_table "Option count" "$head split_at_wrap"
	bad_table "Option count" "$head 2 split_at_wrap"
	bad_table "Option count" "$head 1 max_sectors 8"
	bad_table "Option count" "$head 4294967297 split_at_wrap"
	bad_table "no option 'fast'" "$(table fast)"
	bad_table "max_sectors lacks a value" "$(table max_sectors)"
	bad_table "max_sectors is repeated" "$(table max_sectors 8 max_sectors 8)"
	bad_table "split_at_wrap is repeated" "$(table split_at_wrap split_at_wrap)"
	bad_table "max_sectors is 0" "$(table max_sectors 0)"
	bad_table "max_sectors is above" "$(table max_sectors $((N + 1)))"
	bad_table "max_sectors is not a decimal" "$(table max_sectors 8k)"
	bad_table "profile is unknown" "$(table profile seagate)"
	bad_table "model takes" "$(table model "$(printf %041d 0)")"
	bad_table "serial takes" "$(table serial "$(printf %021d 0)")"
	bad_table "serial takes" "$(table serial é)"
	fails_with failed dmsetup reload "$NAME" <<< "$head"$'\n'"$N 8 linear $DISK 0"
	expect "$(dmsetup status "$NAME")" "$before"
	disk_is_untouched
}

test_values_must_be_whole_logical_blocks() {
	make_disk --sector-size 4096
	drive
	bad_table "start is not aligned" "$(START=4 table)"
	bad_table "length is not aligned" "$(N=1020 table)"
	bad_table "max_sectors is not aligned" "$(table max_sectors 100)"
}

test_28_bit_profile_refuses_a_larger_drive() {
	big_drive 268435455 profile ibm-dbca
	bad_table "more than the profile can address" "$(N=268435456 table profile ibm-dbca)"
}

test_zoned_device_is_refused() {
	own_module null_blk zoned=1 gb=1
	drive
	bad_table "is zoned" "$(DISK=/dev/nullb0 START=0 table)"
}

test_explain_gives_the_sender_its_own_result() {
	drive
	expect "$(msg explain enable_offset)" "errno=5 reason=no-hpa"
	expect "$(msg explain nonsense)" "errno=22 reason=malformed"
	expect "$(msg explain explain identify)" "errno=22 reason=malformed"
	fails_with "$EINVAL" msg explain
	expect "$(msg explain identify)" "errno=0 reason=none
$(msg identify)"
	expect "$(msg explain read_native_max)" "errno=0 reason=none
$((N - 1))"
	expect "$(msg explain set_max 99)" "errno=0 reason=none"
	size_is 100
}

test_malformed_messages_never_reach_the_drive() {
	local before words

	drive
	before=$(state)
	msg read_native_max
	for words in nonsense "identify now" set_max "set_max 1 forever" "set_max 1 volatile 2" \
		"set_max -- -1" "set_max 0x" "set_max 1k" "set_max 268435456" \
		"set_max_ext 281474976710656" "set_max_ext 18446744073709551616" \
		"set_features 256" set_max_password "set_max_password xy" \
		"set_max_password $(printf %065d 0)" reset "reset warm" "ata 1 2 3 4" \
		"ata 256 0 0 0 0" "ata 0 256 0 0 0" "ata 0 0 65536 0 0" "ata 0 0 0 0 256"; do
		# shellcheck disable=SC2086
		fails_with "$EINVAL" msg $words
	done
	expect_in "$(new_log)" "unknown message" "wrong number of arguments" "28 bits"
	status_has last_error=none reason=malformed
	expect "$(state)" "$before"
	msg set_max 99
}

test_names_take_any_case_and_numbers_are_decimal_or_hex() {
	drive
	msg READ_Native_MAX
	msg Set_Max 0X1fF NonVolatile
	status_has nv_max_sectors=512
	msg read_native_max
	msg set_max 0100
	status_has max_sectors=101
	msg RESET Hard
	size_is 512
}

test_everything_has_the_one_version() {
	local version

	need_programs hpactl
	need_module sata_hpa_offset
	version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$HERE/dkms.conf")
	[[ $version == +([0-9]).+([0-9]).+([0-9]) ]]
	expect "$(dmsetup targets | awk '$1 == "hpa-offset" { print $2 }')" "v$version"
	expect "$(modinfo -F version "${HPA_MODULE:-dm_hpa_offset}")" "$version"
	expect "$(< /sys/module/sata_hpa_offset/version)" "$version"
	expect "$(hpactl --version)" "hpactl $version"
}

run_tests
