# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Putting the guest to sleep, in the kernel's test mode, from which it wakes by itself.

may_sleep() {
	need_guest "would put the machine to sleep"
	[[ -d /sys/module/keep_awake ]] || insmod "$HERE/keep-awake.ko"
	set_until_exit /sys/power/pm_test devices none
	set_until_exit /sys/module/suspend/parameters/pm_test_delay 1 5
}

# sleep_by freeze|disk
sleep_by() {
	need_guest "would put the machine to sleep"
	new_log > /dev/null
	echo "$1" > /sys/power/state
	new_log > slept
	grep -i "debug: Waiting for" slept
}
