# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Keeping a case to its own devices and processes. The kselftests also run on people's
# workstations, so whatever reaches further is only for the throw-away guests of tests/run.

is_test_guest() {
	[[ " $(< /proc/cmdline) " == *" hpa_scratch_disks "* ]]
}

# need_guest REASON: what the case would do to another machine
need_guest() {
	is_test_guest || skip "only for a throw-away guest, since it $1"
}

# set_until_exit FILE VALUE [OLD_VALUE]: a setting of the whole machine
set_until_exit() {
	need_guest "would set $1"
	at_exit eval "echo ${3-$(< "$1")} > $1"
	echo "$2" > "$1"
}

# libata then lifts the cap of every disk that it finds or revalidates, a real one too.
with_ignore_hpa() {
	need_module libata
	set_until_exit /sys/module/libata/parameters/ignore_hpa 1
}

# So that only a command or a sync writes anything. Outside a guest a case takes much less than
# the half minute that Linux waits by default.
slow_writeback() {
	! is_test_guest || set_until_exit /proc/sys/vm/dirty_expire_centisecs 360000
}

# own_module NAME [PARAMETER...]: load it for this case, so that all its devices are the case's.
own_module() {
	[[ ! -d /sys/module/$1 ]] || skip "$1 is in use"
	need_module "$@"
	at_exit wait_until rmmod "$1"
}

# own_processes NAME: print the PIDs of the programs of that name that this case has started, and
# that still run. Even a daemon has inherited the variable that the harness exports.
own_processes() {
	local file

	while read -r file; do
		! grep -qsFxz "HPA_SCRATCH=$SCRATCH" "${file%comm}environ" || echo "${file//[^0-9]/}"
	done < <(grep -lsFx "$1" /proc/[0-9]*/comm)
}
