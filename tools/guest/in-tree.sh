# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Building the debug kernel, and the target as a part of it. All checkouts share the source tree.

# The objects of the debug kernel that KASAN and UBSAN check, beside our modules: the storage
# stack, and whatever we hand memory to. Checks in the rest, and in lockdep and the unwinder
# above all, would make a guest more than half as slow again.
SANITIZED=(block/% drivers/{ata,base,block,md,scsi,target,vhost}/% fs/{buffer,super}
	kernel/{kthread,workqueue,sched/build_utility,time/timer,trace/trace_events}
	kernel/locking/{mutex%,rwsem,spinlock_debug}
	lib/{iov_iter,kobject,list_debug,llist,refcount,scatterlist,string,vsprintf,xarray}
	mm/{filemap,gup,mempool,page-writeback,truncate})

# make_kernel BUILD_DIR MAKE_ARG...
make_kernel() {
	local sanitize="\$(if \$(filter ${SANITIZED[*]},\$(obj)/\$(target-stem)),,n)" tree

	tree=$(fetch tree)
	# In the environment, so that the kernel's own exceptions win
	env {KASAN,UBSAN}_SANITIZE="$sanitize" make -s -j"$(nproc)" -C "$tree" O="$1" "${@:2}"
}

# must_have_options BUILD_DIR FILE: the lines of that file
must_have_options() {
	local lost

	! lost=$(grep -vxFf "$1/.config" "$2") || die "the kernel's configuration dropped: $lost"
}

# with_tree COMMAND...: run it while the source tree has this checkout's target.
with_tree() {
	local tree

	tree=$(fetch tree)
	locked "$tree.lock" into_tree "$tree" "$@"
}

into_tree() {
	use_tools
	"$TOP/tools/into-kernel" "$1" || return
	"${@:2}"
}

# target_config y|m [OPTION...]: those options get the same value. MINIMAL=1 leaves only the core.
target_config() {
	printf "CONFIG_%s=$1\n" DM_HPA_OFFSET "${@:2}"
	[[ ${MINIMAL-} ]] || printf 'CONFIG_DM_HPA_OFFSET_%s\n' "SATA=$1" KUNIT_TEST=y
}

# build_with_target BUILD_DIR y|m [OPTION...]
build_with_target() {
	local option

	target_config "${@:2}" > "$1/target.config"
	for option in 'DM_HPA_OFFSET\w*' "${@:3}"; do
		sed -i "/CONFIG_${option}[= ]/d" "$1/.config"
	done
	cat "$1/target.config" >> "$1/.config"
	[[ -z ${MINIMAL-} ]] ||
		sed -n 's/^config \(DM_HPA_OFFSET_.*\)/# CONFIG_\1 is not set/p' "$TOP/Kconfig" >> "$1/.config"
	make_kernel "$1" olddefconfig || return
	must_have_options "$1" "$1/target.config"
	rm -f "$1"/drivers/md/dm-hpa-offset/*.ko
	make_kernel "$1" bzImage modules
}
