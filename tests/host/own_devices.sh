#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The kselftests are safe on a workstation: outside a test guest they change no setting of the
# machine, and touch no module or process of someone else's.
#
# Kernels: first

# shellcheck source=tests/host/checks.bash
. "$(dirname "$0")/checks.bash"
# shellcheck source=tests/common/checks.sh
. "$TOP/tests/common/checks.sh"
# shellcheck source=tests/common/machine-wide.sh
. "$TOP/tests/common/machine-wide.sh"

# What reaches beyond a case's own devices, as far as a search can tell
WIDE='/proc/sys/|/sys/power/|/sys/module/.*/parameters|/sys/kernel/debug|make-it-fail'
WIDE+='|modprobe[.]d|/etc/|/var/lib/|udevadm trigger|systemd-udevd|udisksd|mdadm --create'
WIDE+='|rmmod dm_hpa|pkill|killall|sysctl|swapon|remove_all|losetup -D'

# unguarded FILE...: print the functions that have such a line, and do not ask for a guest.
unguarded() {
	awk -v wide="$WIDE" '
		/^[A-Za-z0-9_]+\(\) \{$/ { name = $1; reaches = guarded = 0 }
		/^\t(need_guest|may_sleep)/ { guarded = 1 }
		/^\t/ && $0 ~ wide && !/^\t*#|set_until_exit|fails_with "in use"/ { reaches = 1 }
		/^}$/ && reaches && !guarded { print FILENAME ": " name }' "$@"
}

setting_stays() {
	echo old > "$work/setting"
	fails_saying "only for a throw-away guest" set_until_exit "$work/setting" new &&
		[[ $(< "$work/setting") == old ]]
}

only_own_process_is_found() {
	local SCRATCH=$work other own status=0

	sleep 100 &
	other=$!
	HPA_SCRATCH=$work sleep 100 &
	own=$!
	until [[ $(cat "/proc/$other/comm" "/proc/$own/comm") == $'sleep\nsleep' ]]; do :; done
	prints $own own_processes sleep || status=1
	kill $other $own
	return $status
}

cat > "$work/sample" << 'END'
guarded() {
	need_guest "would set it"
	echo 1 > /proc/sys/a
}
careless() {
	echo 1 > /sys/module/libata/parameters/ignore_hpa
}
END

echo 1..4
check "outside a guest, a setting of the machine is a skip" setting_stays
check "a case finds its own process, and not another of that name" only_own_process_is_found
check "the search finds a careless case" prints "$work/sample: careless()" unguarded "$work/sample"
check "no kselftest reaches further without asking for a guest" \
	prints "" unguarded "$TOP"/tests/{common,ata,dm,sata,hpactl,stress}/*.sh
