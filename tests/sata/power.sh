#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runtime power management, suspend and hibernation (rule 49). The kernel's own test mode
# freezes all tasks and suspends all devices, and then wakes up by itself.
#
# Kernels: all

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_rule_49_runtime_PM_does_not_lose_the_disk() {
	local control host

	drive max_sectors "$R"
	attach
	for message in enable_offset disable_offset replug_sata; do
		echo 0 > "/sys/block/${SD##*/}/device/power/autosuspend_delay_ms"
		host=$(realpath -e "/sys/class/scsi_host/host$HOST")
		while read -r control; do
			echo auto > "$control"
		done < <(find "${host%/ata[0-9]*}" -path '*/power/control')
		msg $message
		find_sd
	done
	sectors write "$SD" 8 8
	disk_changed "$((START + 8))+8=host:8"
}

test_rule_49_a_sleep_flushes_the_drive_and_keeps_its_state() {
	local before how

	may_sleep
	drive max_sectors "$R"
	msg enable_offset
	attach
	# libata would take this for a mistake if it looked at the drive again.
	set_max_ext $((P / 2))
	for how in freeze disk; do
		sectors write "$SD" 8 8
		before=$(flushes)
		sleep_by $how
		(($(flushes) > before))
		status_has offset=on max_sectors=$((P / 2))
		expect "$(sectors show "$SD" 8 8)" 8+8=host:8
	done
	disk_changed "$((START + R + 8))+8=host:8"
}

# Writeback goes on while the loop device is frozen, for longer than the disk's timeout.
# Slow
test_rule_49_dirty_data_waits_out_a_sleep() {
	may_sleep
	# Nothing else may write the data back before the sleep, however slow the machine is.
	set_until_exit /proc/sys/vm/dirty_writeback_centisecs 60000 500
	set_until_exit /sys/power/sync_on_suspend 0 1
	drive
	attach
	echo 1 > "/sys/block/${SD##*/}/device/timeout"
	echo 0 > "/sys/class/scsi_disk/$HOST:0:0:0/max_retries"
	insmod "$HERE/write-asleep.ko" disk="$SD"
	at_exit rmmod write_asleep

	sectors -b write "$SD" 0 64
	sleep_by freeze
	sync "$SD"
	disk_changed "$START+64=host:0"
	[[ $(< slept) != *timeout* ]]
	(($(< "/sys/block/${SD##*/}/device/iotmo_cnt")))
}

# A drive whose erase takes some seconds, in 16 pieces
slow_drive() {
	need_module dm-delay
	N=122880
	make_loop $((N + 2 * START))
	DISK=$LOOP
	sectors fill "$DISK" $((START + N - 8)) 8
	make_dm "$NAME-slow" "0 $((N + 2 * START)) delay $DISK 0 0 $DISK 0 300"
	DISK=$DEV-slow drive "${BOTH[@]}"
	msg security_password 01
}

has_begun_erase() {
	! has_status erasing=none
}

is_erased() {
	expect "$(sectors show "$DISK" $((START + N - 8)) 8)" "$((START + N - 8))+8=zero"
	status_has password=none
}

# Slow
test_rule_49_an_erase_pauses_and_its_sender_sleeps_too() {
	may_sleep
	slow_drive
	erase &
	wait_until has_begun_erase
	sleep_by freeze
	has_begun_erase
	sleep_by disk
	wait $!
	is_erased
}

# Slow
test_rule_49_a_sleep_waits_for_an_erase_by_the_SATA_disk() {
	may_sleep
	slow_drive
	attach
	exclusive_erase "$SD" unheld &
	wait_until has_begun_erase
	sleep_by freeze
	wait $!
	is_erased
}

# Slow
test_rule_49_a_stalled_erase_refuses_the_sleep_and_goes_on() {
	may_sleep
	piecewise_drive
	hold "$NAME-piece"
	msg sanitize_block_erase
	wait_until has_status erasing=33
	fails_with "$EBUSY" eval "echo freeze > /sys/power/state"
	expect_in "$(new_log)" "the machine cannot sleep"
	dmsetup resume "$NAME-piece"
	wait_until has_status sanitize=succeeded
	disk_changed "$START+$N=zero"
}

run_tests
