#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# SMART's attributes and logs, as smartctl, skdump and udisks read them (rules 58 to 60).
#
# Kernels: first
# Slow
# Needs: smartctl skdump jq

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# smart_is JQ_FILTER VALUES: of all that smartctl finds, with its exit status as .smartctl's
smart_is() {
	expect "$({ smartctl -d sat -x --json "$IT" || true; } |
		jq -r 'def raw(n): .ata_smart_attributes.table[] | select(.id == n).raw.value;
			['"$1"'] | join(" ")')" "$2"
}

follows_the_sectors() {
	smart_is 'raw(5), raw(197), raw(198), .smartctl.exit_status' "0 9 9 0"
	! sectors show "$IT" 296 8 2> /dev/null || fail "it could be read"
	smartctl -d sat -t short "$IT"
	smart_is '.ata_smart_error_log.extended.table[0].completion_registers | .error, .lba' "64 300"
	smart_is '.ata_smart_self_test_log.extended.table[0] | .status.passed, .lba' "false 300"
	says "at LBA = 0x0000012c = 300" smartctl -d sat -l error "$IT"
	says "Short offline Completed: read failure 90% 1 300" smartctl -d sat -l selftest "$IT"
	says "Bad Sectors: 9 sectors" skdump "sat16:$IT"

	sectors write "$IT" 0 "$N"
	smartctl -d sat -t short "$IT"
	smart_is 'raw(5), raw(197), .smart_status.passed, .ata_smart_data.self_test.status.passed' \
		"9 0 true true"
}

test_rule_58_attributes_and_logs_follow_the_bad_sectors() {
	on_both follows_the_sectors features smart bad_sectors 300,400-407
}

is_failing() {
	says "test result: FAILED!" smartctl -d sat -H "$IT"
	says "Overall Status: BAD_STATUS" skdump "sat16:$IT"
}

test_rule_58_a_dead_sector_fails_the_health_check() {
	on_both is_failing features smart dead_sectors 300
}

test_rule_60_the_logs_keep_the_newest_entries() {
	local lba

	drive features smart bad_sectors 101-107
	IT=$DEV
	for lba in {101..107}; do
		msg ata 0x42 0 1 "$lba" 0x40
		for _ in 1 2 3 4; do
			msg ata 0xb0 0xd4 0 $((0xc24f01 + lba / 107)) 0
		done
	done
	smart_is '.ata_smart_error_log.extended | .count, .table[].completion_registers.lba' \
		"7 107 106 105 104"
	smart_is '.ata_smart_self_test_log.extended.table | length, .[3, 4].type.value' "19 2 1"
	expect "$({ smartctl -d sat -l error -l selftest --json "$DEV" || true; } |
		jq -c '[.ata_smart_error_log.summary.table[].completion_registers.lba,
			(.ata_smart_self_test_log.standard.table | length, .[3, 4].type.value)]')" \
		"[107,106,105,104,103,21,2,1]"
}

udisks_has() {
	udisksctl dump 2> /dev/null | tr -s ' ' > objects
	grep -q " $1\$" objects
}

test_udisks_reads_it() {
	local drive

	need_guest "would run udisks on every disk"
	need_programs udisksctl dbus-daemon
	[[ ! -e /run/dbus/system_bus_socket ]] || skip "needs a machine without a system bus"
	with_udev
	drive features smart,security bad_sectors 300-302
	attach
	udevadm settle

	echo "<busconfig><type>system</type><listen>unix:path=$PWD/bus</listen>
		<policy context='default'><allow own='*'/><allow send_destination='*'/>
		<allow receive_sender='*'/></policy></busconfig>" > bus.conf
	export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$PWD/bus
	dbus-daemon --config-file bus.conf --nofork &
	at_exit kill $!
	wait_until test -S bus
	/usr/libexec/udisks2/udisksd &> said &
	at_exit kill $!

	wait_until udisks_has "SmartNumBadSectors: 3"
	drive=$(awk -v RS='/org/freedesktop/UDisks2/' '/Model: DM-HPA-OFFSET/' objects)
	expect_in "$drive" "SmartEnabled: true" "SmartFailing: false" "SmartNumAttributesFailing: 0" \
		"SmartSelftestStatus: success" "SecurityEraseUnitMinutes: 2" "PmSupported: true"
	! grep "DM_HPA_OFFSET" said || fail "udisks has complained"
}

run_tests
