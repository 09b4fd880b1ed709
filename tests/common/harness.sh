# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A test file sources this, defines functions named test_*, and ends with run_tests. Each
# runs in a shell of its own under "set -e", in an empty directory. It fails if the
# kernel logged a warning meanwhile, or if a dm or loop device is left behind.
# cases.sh says how to run only some of them.
#
# The file's opening comment can have a line "Needs: PROGRAM...", for what all its cases
# need. tests/run reads more lines there: "Kernels:", "Order:" and "Slow".

HERE=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
PATH=$HERE:$PATH:/usr/sbin:/sbin
export LC_ALL=C

# Without udev, dmsetup has to make the device nodes itself.
[[ -e /run/udev/control ]] || export DM_DISABLE_UDEV=1

# shellcheck source=/dev/null
. "${KSELFTEST:-$HERE/../..}/kselftest/ktap_helpers.sh"
# shellcheck source=tests/common/cases.sh
. "$HERE/cases.sh"
# shellcheck source=tests/common/checks.sh
. "$HERE/checks.sh"
# shellcheck source=tests/common/waiting.sh
. "$HERE/waiting.sh"
# shellcheck source=tests/common/machine-wide.sh
. "$HERE/machine-wide.sh"
# shellcheck source=tests/common/devices.sh
. "$HERE/devices.sh"
# shellcheck source=tests/common/drive.sh
. "$HERE/drive.sh"
# shellcheck source=tests/common/commands.sh
. "$HERE/commands.sh"
# shellcheck source=tests/common/clients.sh
. "$HERE/clients.sh"
# shellcheck source=tests/common/erases.sh
. "$HERE/erases.sh"
# shellcheck source=tests/common/hpactl.sh
. "$HERE/hpactl.sh"
# shellcheck source=tests/common/audits.sh
. "$HERE/audits.sh"
# shellcheck source=tests/common/machines.sh
. "$HERE/machines.sh"
# shellcheck source=tests/common/saving.sh
. "$HERE/saving.sh"
# shellcheck source=tests/common/sata.sh
. "$HERE/sata.sh"
# shellcheck source=tests/common/sleep.sh
. "$HERE/sleep.sh"

# at_exit COMMAND...: run it when the case ends, the latest first.
at_exit() {
	UNDO=("${*@Q}" "${UNDO[@]}")
}

undo() {
	local command

	for command in "${UNDO[@]}"; do
		eval "$command" || true
	done &> /dev/null
}

# Print what the kernel has logged since the last call.
new_log() {
	{ dd bs=8k iflag=nonblock <&"$KMSG" 2> /dev/null || true; } | tee -a "$SCRATCH/log"
}

no_devices_but() {
	[[ $(echo /sys/block/*/dm /sys/block/*/loop) == "$1" ]]
}

# Print the kernel's warnings since the case began, and succeed if there are any.
kernel_warned() {
	new_log > /dev/null
	awk -f "$HERE/warnings.awk" "$SCRATCH/log"
}

run_case() {
	local name=${1#test_} devices result line start=$SECONDS

	SCRATCH=$(mktemp -d)
	devices=$(echo /sys/block/*/dm /sys/block/*/loop)
	(
		set -eE -o pipefail
		shopt -s inherit_errexit
		UNDO=() IMAGES=0
		trap 'echo "${BASH_SOURCE[0]##*/}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
		trap 'undo; wait' EXIT
		[[ -d /sys/module/nbd ]] || at_exit unload_nbd
		[[ -d /sys/module/sata_hpa_offset ]] || at_exit unload_port
		export HPA_SCRATCH=$SCRATCH
		cd "$SCRATCH"
		"$1"
	) > "$SCRATCH/output" 2>&1 < /dev/null
	result=$?

	{
		(wait_until no_devices_but "$devices") || result=1
		! kernel_warned || result=1
	} >> "$SCRATCH/output" 2>&1

	while IFS= read -r line; do
		[[ $result == 0 && $line != note:* && $line != "ok "* ]] || echo "# $line"
	done < "$SCRATCH/output"
	rm -rf --one-file-system "$SCRATCH"
	((SECONDS - start < 3)) || echo "# the next case ran for $((SECONDS - start)) s"

	case $result in
	0) ktap_test_pass "${name//_/ }" ;;
	"$SKIP") ktap_test_skip "${name//_/ }" ;;
	*) ktap_test_fail "${name//_/ }" ;;
	esac
}

# load_target: from HPA_MODULE if that names a file, or else as installed.
load_target() {
	[[ -d /sys/module/dm_hpa_offset ]] || if [[ ${HPA_MODULE-} ]]; then
		modinfo -F depends "$HPA_MODULE" | tr , " " | xargs -r modprobe -a
		insmod "$HPA_MODULE"
	else
		modprobe dm-hpa-offset
	fi
}

run_tests() {
	local cases name needs

	ktap_print_header
	if ((EUID != 0)) || ! command -v dmsetup > /dev/null || ! load_target; then
		ktap_skip_all "needs root, dmsetup and the dm-hpa-offset module"
		exit "$KSFT_SKIP"
	fi

	read -ra needs < <(sed -n 's/^# Needs: //p' "$0")
	if ! name=$(need_programs "${needs[@]}" 2>&1); then
		ktap_skip_all "$name"
		exit "$KSFT_SKIP"
	fi

	exec {KMSG}< /dev/kmsg
	dd bs=8k iflag=nonblock <&"$KMSG" &> /dev/null

	mapfile -t cases < <(cases_of "$0")
	((${#cases[@]})) || fail "no case matches ${HPA_CASE-}"
	ktap_set_plan ${#cases[@]}
	for name in "${cases[@]}"; do
		run_case "${name#*:}"
	done
	ktap_finished
}
