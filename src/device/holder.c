// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whoever has a device open exclusively. The block layer's own way to sync a file
 * system drops errors, and does not reach btrfs.
 */

#include <linux/fdtable.h>
#include <linux/module.h>
#include <linux/pid_namespace.h>
#include <linux/sched/task.h>
#include <linux/uaccess.h>

#include "device/compat.h"
#include "device/holder.h"

/**
 * struct holder - what to sync
 * @type: its kind, with a reference to the module
 * @sb: which one, only to compare with; NULL for all of that kind
 * @reports: the caller will pass a failure on
 * @error: the first failure
 */
struct holder {
	struct file_system_type *type;
	const struct super_block *sb;
	bool reports;
	int error;
};

/*
 * Older btrfs claims its devices in the name of its file_system_type, and nothing
 * leads from a device to the mount. A holder may be any pointer, so look with care.
 */
static bool is_btrfs(const void *holder)
{
	static const char btrfs[] = "btrfs";
	const struct file_system_type *type = holder;
	char text[sizeof(btrfs)];
	const char *name;

	return holder && !get_kernel_nofault(name, &type->name) &&
	       !copy_from_kernel_nofault(text, name, sizeof(text)) &&
	       !memcmp(text, btrfs, sizeof(text));
}

static bool find_holder(struct block_device *bdev, struct holder *holder)
{
	bool found;

	mutex_lock(hpa_holder_lock(bdev));
	holder->sb = hpa_bdev_super(bdev);
	if (holder->sb)
		holder->type = holder->sb->s_type;
	else if (is_btrfs(bdev->bd_holder))
		holder->type = bdev->bd_holder;
	found = holder->type && try_module_get(holder->type->owner);
	mutex_unlock(hpa_holder_lock(bdev));
	return found;
}

/* As syncfs() does: it also reports, once, an earlier loss that nobody has been told of. */
static void sync_one(struct super_block *sb, void *arg)
{
	struct holder *holder = arg;
	errseq_t since;
	int r, lost;

	if (holder->sb && sb != holder->sb)
		return;

	since = errseq_sample(&sb->s_wb_err);
	r = sync_filesystem(sb);
	lost = holder->reports ? errseq_check_and_advance(&sb->s_wb_err, &since) : 0;
	holder->error = holder->error ?: r ?: lost;
}

int hpa_sync_holder(struct block_device *bdev, bool reports)
{
	struct holder holder = { .reports = reports };

	if (!find_holder(bdev, &holder))
		return 0;
	iterate_supers_type(holder.type, sync_one, &holder);
	module_put(holder.type->owner);
	return holder.error;
}

static int is_file(const void *holder, struct file *file, unsigned int fd)
{
	return file == holder;
}

/* An open with O_EXCL claims the device in the name of its struct file. */
void *hpa_own_holder(struct block_device *bdev, pid_t pid)
{
	void *holder = READ_ONCE(bdev->bd_holder);
	struct task_struct *task;
	bool found = false;

	rcu_read_lock();
	task = pid_task(find_pid_ns(pid, &init_pid_ns), PIDTYPE_PID);
	if (task) {
		task_lock(task);
		found = iterate_fd(task->files, 0, is_file, holder);
		task_unlock(task);
	}
	rcu_read_unlock();
	return found ? holder : NULL;
}
