# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The serial console of a virtual machine in a story: showing it, and typing on it.

# Leave out the codes that draw the screen.
plain_text() {
	sed -uE 's/\x1b(c|\[[0-9;?=]*[a-zA-Z])|[\r\x00\x08]//g; /^ *$/d; s/^/  | /'
}

# start_machine LINE: show a command line that runs one, and set MACHINE to its process.
start_machine() {
	echo "# $1"
	rm -f keys
	mkfifo keys
	exec {KEYS}<> keys
	: > console
	SEEN=0
	eval "exec $1" <&"$KEYS" &> >(tee console | plain_text) &
	MACHINE=$!
}

# await TEXT: on the console, after what was awaited last
await() {
	local rest deadline=$((SECONDS + 1200))

	while rest=$(tail -c +$((SEEN + 1)) console | tr '\0\200-\377' .); [[ $rest != *"$1"* ]]; do
		if ((SECONDS > deadline)) || ! kill -0 "$MACHINE" 2> /dev/null; then
			echo "The console should have said '$1'." >&2
			exit 1
		fi
		sleep 1
	done
	rest=${rest%%"$1"*}
	SEEN=$((SEEN + ${#rest} + ${#1}))
}

# press KEY PROMPT
press() {
	await "$2"
	printf %s "$1" >&"$KEYS"
}

# enter LINE SYSTEM
enter() {
	press "$1"$'\n' "$2# "
}

# It has to end by itself, and well.
await_end() {
	wait "$MACHINE"
	MACHINE=''
	sleep 1
	echo
}

stop_machine() {
	[[ -z ${MACHINE-} ]] || { kill "$MACHINE" && wait "$MACHINE"; } 2> /dev/null || true
}
