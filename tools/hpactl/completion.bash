# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Completion for hpactl(8). The commands and their options come from its --help.

_hpactl() {
	local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local command=${COMP_WORDS[1]} choices=''

	[[ $word != -* ]] || previous=option
	case $COMP_CWORD:$command:$previous in
	1:*) choices=$("$1" --help | awk '/^$/ { n++ } n == 1 && $1 == "hpactl" { print $2 }') ;;
	*:--profile) choices="generic ibm-dbca ibm-60gxp toshiba-mk6017 wd-hc310 hitachi-5k320" ;;
	*:--features) choices="dco amac security sanitize" ;;
	*:--quirks)
		choices="native-max-is-count native-max-aborts erase-skips-hidden erase-does-nothing" ;;
	*:--case) choices=$("$1" audit --list | awk '{ print $1 }') ;;
	*:vm:--format) choices="qemu libvirt" ;;
	*:--format) choices="raw qcow2 vmdk vdi vpc vhdx" ;;
	*:--sector-size) choices="512 1024 2048 4096" ;;
	*:option) choices=$("$1" "$command" --help 2> /dev/null | grep -oP '(?<=\[)--[a-z-]+') ;;
	2:audit:* | 2:create:* | 2:start:* | 2:stop:*) ;;
	2:*) choices=$("$1" status 2> /dev/null | awk 'NR > 1 { print $1 }') ;;
	3:offset:*) choices="on off" ;;
	3:reset:*) choices="soft hard power" ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _hpactl hpactl
