// SPDX-License-Identifier: GPL-2.0-only
/* Whoever has a device open exclusively. */

#include <linux/fdtable.h>
#include <linux/pid_namespace.h>
#include <linux/sched/task.h>

#include "cache/compat.h"
#include "cache/holder.h"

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
