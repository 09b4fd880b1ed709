#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The advice in hpactl's messages works when it is followed to the letter.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

# Set SAID to the message of a command that has to fail.
refused() {
	! SAID=$(hpactl "$@" 2>&1) || fail "succeeded: $*"
}

# Run each command that SAID quotes.
follow_advice() {
	local command commands

	mapfile -t commands < <(grep -oE "'(hpactl|dmsetup) [^']*" <<< "$SAID" | cut -c 2-)
	((${#commands[@]})) || fail "no advice in: $SAID"
	for command in "${commands[@]}"; do
		${command/SIZE/1M} <<< secret
	done
}

# works_after_advice HPACTL_ARG...
works_after_advice() {
	refused "$@"
	follow_advice
	hpactl "$@"
}

# works_with OPTIONS HPACTL_ARG...: it is refused, with a message that offers those options.
works_with() {
	refused "${@:2}"
	expect_in "$SAID" "$1"
	# shellcheck disable=SC2086
	hpactl "${@:2}" $1
}

test_commands_that_a_refusal_names() {
	hpactl_drive
	works_after_advice offset "$NAME" on
	works_after_advice hide "$NAME" 2M --temporary
	works_with --temporary unhide "$NAME"
	works_after_advice unhide "$NAME"
	hpactl reset "$NAME" hard
	works_after_advice export "$NAME" copy
	hpactl lock "$NAME" <<< secret
	works_after_advice offset "$NAME" on
	size_is 2048
}

# Slow
test_advice_for_a_frozen_suspended_or_attached_drive() {
	hpactl_drive --hide 4M
	hpactl freeze "$NAME"
	works_after_advice offset "$NAME" on
	dmsetup suspend "$NAME"
	works_after_advice offset "$NAME" off
	dmsetup reload "$NAME" --table "0 16384 hpa-offset $(dmsetup table "$NAME" | cut -d " " -f 4) 8"
	works_after_advice attach "$NAME"
	works_after_advice vm "$NAME"
	size_is 24576
}

# Slow
test_advice_for_amac_and_for_a_password() {
	hpactl_drive --features amac,security --hide 4M
	hpactl hide "$NAME" 5M
	works_after_advice hide "$NAME" 6M
	msg security_password 736563726574
	hpactl reset "$NAME" power
	works_after_advice hide "$NAME" 7M
	size_is 18432
}

# Slow
test_force_is_offered_only_where_it_works() {
	hpactl_drive --hide 4M
	keep_open
	refused offset "$NAME" on
	[[ $SAID != *--force* ]]
	works_with --force export "$NAME" copy
	works_with --force import "$NAME" copy
	let_go
	works_with --force export "$NAME" copy

	exec {HELD}< "$(hpactl attach "$NAME")"
	works_with --force hide "$NAME" 5M --temporary
	let_go
	exec {HELD}< "$(hpactl attach "$NAME")"
	works_with --force unhide "$NAME"
	let_go
	size_is 32768
}

test_advice_for_starting_the_state_again_keeps_the_cap_and_the_overlay() {
	hpactl_drive --hide 4M --dco 2M
	hpactl remove "$NAME"
	cp "$IMAGE.hpa" state
	is_cured "would be forgotten" create "$NAME" "$IMAGE" --self-contained
	status_has native_sectors=28672 nv_max_sectors=20480
	hpactl remove "$NAME"

	rm "$IMAGE"
	truncate -s 20M "$IMAGE"
	mv state "$IMAGE.hpa"
	is_cured "another native size" create "$NAME" "$IMAGE"
	status_has native_sectors=28672 nv_max_sectors=20480
}

test_a_cap_crosses_hidden_data_only_with_force() {
	hpactl_drive --hide 4M
	echo data | hpactl import "$NAME" -
	works_with --force hide "$NAME" 6M
	status_has max_sectors=20480 nv_max_sectors=20480
}

run_tests
