# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# Which QEMU runs a guest, and how.

# For a machine that runs inside an emulated guest. Its clock follows its instructions, since
# at that speed it would otherwise spend half of its time on timer interrupts.
NESTED_QEMU="-accel tcg,tb-size=256 -icount shift=4"

# And for its kernel: leave out the slowest parts of a boot.
NESTED_CMDLINE="console=ttyS0 loglevel=1 no_timer_check edd=off acpi=off mitigations=off"
NESTED_CMDLINE+=" cryptomgr.notests initcall_blacklist=trace_eval_init,tracer_init_tracefs"

# lighten_modules DIR: for that kernel. Checking a module's signature and its type
# information takes longer than the rest of loading it.
lighten_modules() {
	local module

	for module in "$1"/*.ko; do
		with_compiler objcopy --remove-section .BTF "$module"
	done
}

# Set QEMU to the command: the host's if it can share files with a guest, or the cached one.
find_qemu() {
	if is_cross; then
		# This processor has pages of 16 KiB, and no signed pointers, which are slow to emulate.
		QEMU=("$(fetch programs qemu-system-arm)/usr/bin/qemu-system-aarch64"
			-machine "virt,acpi=off" -cpu neoverse-n1)
	elif has_program qemu-system-x86_64 &&
		[[ $(qemu-system-x86_64 -device help 2>&1) == *virtio-9p-pci* ]]; then
		QEMU=(qemu-system-x86_64)
	else
		QEMU=("$TOOLS/usr/bin/qemu-system-x86_64" -L "$TOOLS/usr/share/qemu"
			-L "$TOOLS/usr/share/seabios")
	fi
}

# why_no_kvm CPUINFO DEVICE: print nothing if KVM can be used. Some virtual machines have
# the device without the CPU's support, so the device is opened only after that is known.
why_no_kvm() {
	if ! grep -qE '^flags\s*:.* (vmx|svm)( |$)' "$1"; then
		echo "the CPU has neither vmx nor svm"
	elif [[ ! -c $2 ]] || ! (: <> "$2") 2> /dev/null; then
		echo "$2 cannot be opened"
	fi
}

# accelerator [CPUINFO DEVICE]: print kvm or tcg, as the machine allows or as ACCEL says.
accelerator() {
	local obstacle

	case ${ACCEL-} in
	tcg) echo tcg; return ;;
	kvm | "") obstacle=$(why_no_kvm "${1-/proc/cpuinfo}" "${2-/dev/kvm}") ;;
	*) die "ACCEL is kvm or tcg, not '$ACCEL'" ;;
	esac

	if [[ -z $obstacle ]]; then
		echo kvm
	elif [[ ${ACCEL-} ]]; then
		die "ACCEL=kvm cannot work here: $obstacle"
	else
		echo tcg
	fi
}
