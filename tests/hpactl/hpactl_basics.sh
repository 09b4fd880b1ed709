#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# hpactl as a new user meets it, mistakes included.
#
# Kernels: first
# Needs: hpactl

# shellcheck source=tests/common/harness.sh
. "$(dirname "$0")/../common/harness.sh"

test_help_and_usage_mistakes() {
	exits 0 Examples: --help
	exits 0 "hpactl hide NAME SIZE" hide --help
	exits 0 "hpactl 2." --version
	exits 2 "a command is needed"
	exits 2 "no command 'hdie'" hdie d 1M
	exits 2 "too few" hide d
	exits 2 "too many" lock d my-password
	exits 2 "does not take --json" hide d 1M --json
	exits 2 "given twice" create d x --hide 1M --hide 2M
	exits 2 "'on' or 'off'" offset d yes
	exits 2 "'soft', 'hard' or 'power'" reset d warm
	exits 6 "'absent' is not" status absent
	fails_with "needs root" setpriv --euid 1 "$(command -v hpactl)" status
}

test_create_remembers_the_cap_and_leaves_the_image_alone() {
	truncate -s 16M "$IMAGE"
	sectors -b fill "$IMAGE"
	hpactl_drive --hide 4M
	status_has max_sectors=24576 persistent=yes nv_set=allowed
	hpactl remove "$DEV"
	prints_nothing sectors -b changed "$IMAGE"

	mv "$IMAGE" real.img
	mv "$IMAGE.hpa" real.img.hpa
	ln -s real.img "$IMAGE"
	exits 5 "already has a hidden area of 4 MiB" create "$NAME" "$IMAGE" --hide 8M
	hpactl_drive --hide 4M --profile ibm-dbca --split-at-wrap
	hpactl offset "$NAME" on --whole-disk
	expect "$(sectors show "$DEV" 8191 2)" "8191+1=disk:32767 8192+1=disk:0"
	exits 0 "shows the user area: 12 MiB of 16 MiB" offset "$NAME" off
}

test_failed_create_leaves_nothing() {
	truncate -s 16M "$IMAGE"
	: > empty
	exits 1 "No such file" create "$NAME" absent
	exits 2 "neither a file" create "$NAME" .
	exits 2 "is empty" create "$NAME" empty
	exits 2 "cannot be a NAME" create "./$IMAGE" "$NAME"
	exits 2 "no user area" create "$NAME" "$IMAGE" --hide 16M
	exits 2 "the disk itself" create "$NAME" "$IMAGE" --metadata "./$IMAGE"
	exits 3 "profile is unknown" create "$NAME" "$IMAGE" --profile seagate
	mkfs.ext4 -q "$IMAGE"
	exits 5 "would cut" create "$NAME" "$IMAGE" --hide 1M
	expect "$(echo ./*.hpa)" "./*.hpa"
}

test_a_disk_is_not_opened_twice_or_with_foreign_state() {
	hpactl_drive --hide 1M
	exits 4 "already a device" create "$NAME" "$IMAGE"
	exits 4 "is in use" create "$NAME-2" "$IMAGE"
	hpactl remove "$NAME"
	truncate -s 20M "$IMAGE"
	exits 5 "$IMAGE.hpa': metadata is for a drive of another" create "$NAME" "$IMAGE"
	hpactl_drive --metadata "other state"
	size_is 40960
}

test_block_device_is_known_by_its_identity() {
	local state

	need_guest "would write to /var/lib/hpactl"
	scsi_debug_disk sector_size=4096
	state=/var/lib/hpactl/$(< "/sys/block/${DISK##*/}/device/wwid").hpa
	at_exit rm "$state"
	exits 2 "4096-byte blocks" create "$NAME" "$DISK" --hide 4s
	IMAGE=$DISK hpactl_drive --hide 8s
	[[ -s $state ]]
	exits 4 "busy" create "$NAME-2" "$DISK"
	hpactl remove "$NAME"
	mknod renamed b "$((16#$(stat -c %t "$DISK")))" "$((16#$(stat -c %T "$DISK")))"
	IMAGE=renamed hpactl_drive
	size_is 16376
	expect "$(sectors show "$DISK")" 0+16384=zero
}

test_read_only_writes_nothing() {
	hpactl_drive --read-only --hide 4M
	size_is 24576
	[[ ! -e $IMAGE.hpa ]]
	echo data > file
	exits 3 "read-only" import "$NAME" file
	hpactl unhide "$NAME" --temporary
	size_is 32768
}

# decisions/sizes.c has the other forms.
test_a_size_can_be_two_words_and_a_bad_one_changes_nothing() {
	truncate -s 10G "$IMAGE"
	hpactl_drive
	exits 0 "10.0 GiB of 10 GiB" hide "$NAME" 32 MiB --temporary
	exits 2 ambiguous hide "$NAME" 32
	size_is $((20971520 - 65536))
}

test_status_draws_the_disk() {
	need_programs jq
	hpactl_drive --hide 4M
	expect_in "$(hpactl status "$NAME")" "[$(printf %45s '' | tr ' ' =)###############]
   0$(printf %44s '' | tr ' ' -)
" "4 MiB           8192 sectors" "$IMAGE"
	hpactl offset "$NAME" on --whole-disk
	expect_in "$(hpactl status "$NAME")" "-0--------------> wraps" "Wrap point"
	expect_in "$(hpactl status)" "$NAME" "16 MiB      4 MiB  on"
	expect "$(hpactl status "$NAME" --json |
		jq -c '[.name, .source, .offset, .hidden_sectors, .max_sectors, .reason]')" \
		"[\"$NAME\",\"$PWD/$IMAGE\",true,8192,32768,\"none\"]"
	expect_in "$(hpactl status --json | jq -r '.[].path')" "$DEV"
}

test_cap_made_by_a_28_bit_command_on_a_large_disk() {
	truncate -s 200G "$IMAGE"
	hpactl_drive
	set_max 1000
	exits 3 "28-bit" hide "$NAME" 1M
	hpactl unhide "$NAME"
	size_is 419430400
}

test_passwords_from_stdin_a_file_or_a_prompt() {
	need_programs script
	hpactl_drive --hide 4M
	exits 2 "from 1 to 32 bytes" lock "$NAME"
	exits 2 "from 1 to 32 bytes" lock "$NAME" <<< "$(printf %033d 0)"
	hpactl lock "$NAME" <<< "two words"
	exits 3 "hpactl unlock $NAME" unhide "$NAME"
	exits 3 "not the password" unlock "$NAME" <<< two
	printf 'two words\r\n' > "key file"
	hpactl unlock "$NAME" --key-file "key file"

	{
		wait_until grep -qs New screen && echo ab
		wait_until grep -q more screen && echo ab
		wait_until grep -q locked screen
	} | script -qfec "hpactl lock $NAME" screen
	msg set_max_unlock 6162
}

test_visible_size_and_a_tiny_hidden_area() {
	truncate -s $((976773168 * 512)) "$IMAGE"
	hpactl_drive --visible 976771055s
	size_is 976771055
	exits 0 "user area: all but 2113 sectors (1.0 MiB) of 465.8 GiB." status "$NAME"
	exits 0 "all but 1 sector (0.5 KiB)" hide "$NAME" --visible 976773167s --temporary
	hpactl hide "$NAME" --visible 250059350016B --temporary
	size_is 488397168
	hpactl hide "$NAME" --visible 1000B --temporary
	size_is 1
	exits 2 "more than the disk has" hide "$NAME" --visible 976773169s
	exits 2 "no user area" hide "$NAME" --visible 0s
	exits 2 "not both" hide "$NAME" 1M --visible 1M
	exits 2 "not both" create "$NAME-2" "$IMAGE" --hide 1M --visible 1M
}

# completes CHOICES WORD...
completes() {
	local COMP_WORDS=(hpactl "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY

	_hpactl hpactl
	expect "${COMPREPLY[*]}" "$1"
}

test_completion() {
	# shellcheck source=tools/hpactl/completion.bash
	. "$HERE/completion.bash"
	completes "status start stop" st
	completes "--sector-size --self-contained --serial" create d disk --se
	completes "vmdk vdi vpc vhdx" import d file --format v
	completes qemu vm d --format q
}

test_the_man_page_has_the_options_and_values_of_the_help() {
	local command page words=()

	page=$(sed 's/\\-/-/g; s/skdump --save//' "$HERE/hpactl.8")
	expect "$(grep -oP -- '--[a-z-]+' <<< "$page" | sort -u)" \
		"$(hpactl --help | grep -oP -- '(?<=\[)--[a-z-]+' | sort -u)"
	for command in create vm; do
		mapfile -t -O ${#words[@]} words < \
			<(hpactl $command --help | sed -n 's/ *Values: //p' | grep -oP '[^ ,]+')
	done
	((${#words[@]} > 20))
	expect_in "$page" "${words[@]}"

	mapfile -t words < <(hpactl --help | awk '$1 == "hpactl" { name = $2 } /\[--force/ { print name }')
	expect_in "$(sed -n '/^.SH FORCE/,/^.SH SIGNALS/{/^.B/p}' <<< "$page")" "${words[@]}"
}

test_JSON_is_valid_whatever_a_file_is_called() {
	IMAGE=$'caf\xe9 \xed\xa0\x80 \xc3\xa9.img' hpactl_drive
	expect_in "$(hpactl status "$NAME" --json)" \
		$'caf\xef\xbf\xbd \xef\xbf\xbd\xef\xbf\xbd\xef\xbf\xbd \xc3\xa9.img"'
}

test_only_status_remove_and_stop_work_with_another_module() {
	local version=/sys/module/dm_hpa_offset/version

	need_guest "would show every hpactl a wrong version of the module"
	hpactl_drive --hide 4M
	echo 1.9.0 > version
	mount --bind version $version
	at_exit umount $version
	exits 1 "modprobe -r" offset "$NAME" on
	exits 1 "modprobe -r" create "$NAME-2" "$IMAGE"
	exits 0 "12 MiB of 16 MiB" status "$NAME"
	printf '%s\n' "$NAME $PWD/my\\040disk.img" > hpatab
	hpactl stop hpatab
	[[ ! -e $DEV ]]
}

test_exclusive_switch_reaches_the_table() {
	hpactl_drive --hide 4M --exclusive-switch
	expect_in "$(dmsetup table "$NAME")" " exclusive_switch"
	hpactl remove "$NAME"
	printf "%s\n" "$NAME $PWD/my\\040disk.img exclusive-switch" > hpatab
	hpactl start hpatab
	expect_in "$(dmsetup table "$NAME")" " exclusive_switch"
}

test_everything_works_with_udev() {
	with_udev
	hpactl_drive --hide 4M
	[[ -L $DEV ]]
	hpactl offset "$NAME" on
	hpactl offset "$NAME" off
	hpactl remove "$NAME"
	[[ ! -L $DEV ]]
}

run_tests
