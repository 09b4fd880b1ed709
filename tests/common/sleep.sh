# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Putting the guest to sleep, in the kernel's test mode, from which it wakes by itself.

# set_until_exit FILE VALUE OLD_VALUE
set_until_exit() {
	at_exit eval "echo $3 > $1"
	echo "$2" > "$1"
}

may_sleep() {
	grep -qw hpa_scratch_disks /proc/cmdline || skip "only a test guest may be put to sleep"
	[[ -d /sys/module/keep_awake ]] || insmod "$HERE/keep-awake.ko"
	set_until_exit /sys/power/pm_test devices none
	set_until_exit /sys/module/suspend/parameters/pm_test_delay 1 5
}

# sleep_by freeze|disk
sleep_by() {
	new_log > /dev/null
	echo "$1" > /sys/power/state
	new_log > slept
	grep -i "debug: Waiting for" slept
}
