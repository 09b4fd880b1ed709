// SPDX-License-Identifier: GPL-2.0-only
/* Whoever has a device open exclusively. */

#include <linux/cred.h>
#include <linux/pid_namespace.h>
#include <linux/uaccess.h>

#include "drive/cache-compat.h"
#include "drive/holder.h"

struct hpa_claim *hpa_claim(struct gendisk *disk, void *holder)
{
	return hpa_open_claimed(disk_devt(disk), holder);
}

void hpa_end_claim(struct hpa_claim *claim, void *holder)
{
	hpa_close_claimed(claim, holder);
}

/* The holder of a partition also marks the whole disk. */
bool hpa_has_other_holder(struct gendisk *disk, const void *own_holder)
{
	void *holder = READ_ONCE(disk->part0->bd_holder);

	return holder && holder != own_holder;
}

/*
 * An open file keeps the credentials of its opener. The threads of a process share one
 * set, and no other process has that set. A file that is shared may have been inherited.
 */
static bool has_opened(pid_t pid, struct file *file)
{
	struct task_struct *task;
	bool found = false;

	rcu_read_lock();
	task = pid > 0 ? pid_task(find_pid_ns(pid, &init_pid_ns), PIDTYPE_PID) : NULL;
	while (task && !found) {
		found = __task_cred(task) == file->f_cred;
		task = file_count(file) > 1 && task->pid && pid_alive(task) ?
		       rcu_dereference(task->real_parent) : NULL;
	}
	rcu_read_unlock();
	return found;
}

/*
 * An open with O_EXCL claims the device in the name of its struct file. Any other holder
 * may be any pointer, so this works on a copy, and follows no pointer in it.
 */
void *hpa_own_holder(struct block_device *bdev, const struct hpa_origin *origin)
{
	void *holder = READ_ONCE(bdev->bd_holder);
	struct file copy;

	if (!holder || origin->holder == holder)
		return holder;
	/* An exclusive open of a device that is stacked on this one passes its ioctls down. */
	if (copy_from_kernel_nofault(&copy, holder, sizeof(copy)) ||
	    copy.f_mapping != hpa_bdev_mapping(bdev))
		return NULL;
	return origin->holds || has_opened(origin->pid, &copy) ? holder : NULL;
}
