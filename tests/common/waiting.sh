# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Waiting for something to happen. These look only at what Linux shows to any program, and
# not at a task's stack: the names of kernel functions change, and compilers inline them.

# The ioctls that tests wait in, as /proc/PID/syscall has them
SG_IO=0x2285 DM_REMOVE=0xc138fd04 DM_MESSAGE=0xc138fd0e

# wait_until COMMAND...: for PATIENCE seconds, or two minutes
wait_until() {
	local deadline=$((SECONDS + ${PATIENCE-120}))

	until "$@"; do
		((SECONDS < deadline)) || fail "timed out waiting for: $*"
		sleep 0.1
	done
}

# has_ended PID
has_ended() {
	! grep -qsE '^State:\s[^Z]' "/proc/$1/status"
}

# waits_in_ioctl PID REQUEST
waits_in_ioctl() {
	local request

	read -r _ _ request _ 2> /dev/null < "/proc/$1/syscall" && [[ $request == "$2" ]]
}

# waits_on PID DEVICE: it sleeps in a system call on that device, such as a write.
waits_on() {
	local fd

	read -r _ fd _ 2> /dev/null < "/proc/$1/syscall" && [[ $fd && /proc/$1/fd/$((fd)) -ef $2 ]]
}

# in_flight DEVICE: set READS and WRITES to the requests that it has begun and not ended.
in_flight() {
	local number

	number=$(stat -Lc %Hr:%Lr "$1")
	read -r READS WRITES < "/sys/dev/block/$number/inflight"
}

# is_reading DEVICE [COUNT]
is_reading() {
	in_flight "$1" && ((READS >= ${2-1}))
}

# is_writing DEVICE
is_writing() {
	in_flight "$1" && ((WRITES))
}

# The drive refuses commands from the moment that a suspend reaches it.
is_suspending() {
	[[ $(msg identify 2>&1) == *"$EBUSY"* ]]
}
