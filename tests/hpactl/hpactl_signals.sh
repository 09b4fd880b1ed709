#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A signal at each system call with which hpactl changes something, and two hpactl at once.
#
# Kernels: first
# Needs: hpactl strace sfdisk

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

new_image() {
	[[ -e original ]] || {
		truncate -s 16M original
		printf 'label: gpt\n,2M\n' | sfdisk -q original
	}
	rm -f "$IMAGE.hpa"
	cp original "$IMAGE"
}

has_drive() {
	[[ $(dmsetup status "$NAME" 2>&1) == *" hpa-offset "* ]]
}

gpt_is_whole() {
	local verdict

	verdict=$(sfdisk -V "$DEV" 2>&1)
	[[ $verdict != *@(corrupt|mismatch|not on the end)* ]] || fail "$verdict"
}

nothing_is_left() {
	no_device_has "$NAME"
	[[ ! -e /run/hpactl/unfinished-$NAME ]]
}

is_finished() {
	size_is 20480
	status_has native_sectors=28672 nv_max_sectors=20480
	gpt_is_whole
	[[ -b ${DEV}1 || -b ${DEV}p1 ]]
}

create_with_signals() {
	local change create=(create "$NAME" "$IMAGE" --hide 4M --dco 2M --partitions)

	at_exit hpactl remove "$NAME"
	new_image
	find_changes "${create[@]}"
	for change in "${STEPS[@]}"; do
		hpactl remove "$NAME"
		nothing_is_left
		new_image
		signalled "$1" "$change" "${create[@]}"
		! has_drive || status_has max_sectors=20480
		if [[ $1 == KILL ]]; then
			hpactl "${create[@]}"
		elif ! has_drive; then
			nothing_is_left
			cmp original "$IMAGE"
			[[ ! -e $IMAGE.hpa ]]
			hpactl "${create[@]}"
		fi
		is_finished
	done
}

# Slow
test_an_interrupted_create_leaves_all_or_nothing() {
	create_with_signals TERM
}

test_a_killed_create_shows_nothing_hidden_and_can_be_run_again() {
	create_with_signals KILL
}

# Slow
test_start_finishes_a_killed_start() {
	local change

	echo "$NAME $PWD/${IMAGE/ /\\040} dco=6M partitions" > hpatab
	at_exit hpactl stop "$PWD/hpatab"
	new_image
	find_changes start hpatab
	for change in "${STEPS[@]}"; do
		hpactl stop hpatab
		nothing_is_left
		new_image
		signalled KILL "$change" start hpatab
		! has_drive || status_has max_sectors=20480
		hpactl start hpatab
		size_is 20480
		gpt_is_whole
	done
}

hide_with_signals() {
	local change

	new_image
	hpactl_drive
	find_changes hide "$NAME" 4M
	for change in "${STEPS[@]}"; do
		hpactl remove "$NAME"
		new_image
		hpactl create "$NAME" "$IMAGE"
		signalled "$1" "$change" hide "$NAME" 4M
		if [[ $1 == KILL ]]; then
			hpactl reset "$NAME" hard
			hpactl hide "$NAME" 4M
		fi
		gpt_is_whole
	done
}

# Slow
test_an_interrupted_hide_leaves_a_whole_GPT() {
	hide_with_signals TERM
}

test_a_second_hide_finishes_a_killed_one() {
	hide_with_signals KILL
}

# Slow
test_two_creates_do_not_share_a_disk() {
	local code=0 number

	make_disk
	strace -qq -o calls -e trace=ioctl hpactl create "$NAME" "$DISK" --metadata one
	hpactl remove "$NAME"
	number=$(grep -n -m 1 DM_DEV_CREATE calls | cut -d : -f 1)

	strace -qq -o slow -e trace=ioctl -e "inject=ioctl:delay_enter=5s:when=$number" \
		hpactl create "$NAME" "$DISK" --metadata one &
	at_exit hpactl remove "$NAME"
	wait_until grep -qs DM_DEV_CREATE slow
	hpactl create "$NAME-2" "$DISK" --metadata two || code=$?
	wait $!
	expect $code 4
}

# Slow
test_attach_survives_a_detach_at_any_moment() {
	local code number

	hpactl_drive --hide 4M
	strace -qq -o calls -e trace=ioctl hpactl attach "$NAME"
	number=$(grep -n DM_TARGET_MSG calls | tail -n 1 | cut -d : -f 1)
	for number in "$number" $((number + 1)); do
		hpactl detach "$NAME"
		rm calls
		strace -qq -o calls -e trace=ioctl -e "inject=ioctl:signal=STOP:when=$number" \
			hpactl attach "$NAME" &> said &
		wait_until grep -qs "stopped by SIGSTOP" calls
		msg detach_sata
		kill -CONT "$(own_processes hpactl)"
		code=0
		wait $! || code=$?
		expect_in "$code $(< said)" "4 hpactl: another program has just unplugged"
	done
}

run_tests
