// SPDX-License-Identifier: GPL-2.0-only
/* The SATA disk's caches and holders during a job (rules 20, 21, 28 and 46). */

#include <linux/sched/signal.h>

#include "drive/holder.h"
#include "drive/map-change.h"
#include "sata/port/partitions.h"
#include "sata/port/private.h"

static struct gendisk *get_disk(const struct hpa_change *change)
{
	return change->device->port->driver->get_disk(change->device->port->host);
}

/* Whether the job takes the disk away, or erases it */
static bool ends_disk(const struct hpa_change *change)
{
	return change->port_change || change->erases;
}

/*
 * The disk is not claimed, as the mapped device is: a scan for partitions has the claim while
 * it waits behind the very command that is running. A holder that comes after the cut gets
 * errors, and reaches no data.
 */
static enum hpa_reason check_users(const struct hpa_change *change, struct gendisk *disk)
{
	struct hpa_device *device = change->device;
	bool moves = change->next.state.offset != device->drive.state.offset || change->erases;
	void *holder = hpa_holder(disk);

	if (holder && holder != change->device->port->disk_holder)
		return HPA_DISK_IN_USE;
	if (moves && device->live->exclusive_switch && disk_openers(disk) > change->sender.by_port)
		return HPA_OPEN_ELSEWHERE;
	return HPA_OK;
}

static void set_syncing(struct hpa_device *device, bool syncing)
{
	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_DISK_SYNCING, syncing);
	spin_unlock(&device->lock);
}

static enum hpa_reason write_out(struct hpa_change *change, struct gendisk *disk)
{
	bool written;

	/* The disk's writes wait behind a command that has come through it. */
	if (change->sender.by_port)
		return hpa_disk_is_dirty(disk) ? HPA_DISK_DIRTY : HPA_OK;

	set_syncing(change->device, true);
	written = hpa_write_out_disk(disk);
	set_syncing(change->device, false);
	/* What a locked drive has refused need not stop its erase. */
	return written || change->erases ? HPA_OK : HPA_WRITEBACK_FAILED;
}

/*
 * Only a program or a virtual machine may hold a disk that is being erased (rule 46). The kernel
 * keeps no mark of a file system or a stacked device, so any other holder is taken for one.
 */
static void *erasing_holder(const struct hpa_change *change, struct gendisk *disk)
{
	void *holder = hpa_holder(disk), *found = NULL;
	struct task_struct *process;

	if (!holder || change->sender.by_guest)
		return holder;

	rcu_read_lock();
	for_each_process(process) {
		task_lock(process);
		found = found ?: hpa_held_by(process->files, holder);
		task_unlock(process);
	}
	rcu_read_unlock();
	return found;
}

/*
 * Refuse to end or to cut a disk that is in use, and write out what the job would leave with
 * nowhere to go. A lower cap that has come through the disk is left to its sender, as on hardware.
 */
static enum hpa_reason check_disk(struct hpa_change *change)
{
	bool shrinks = change->next.state.cur.blocks < change->device->drive.state.cur.blocks;
	enum hpa_reason reason;
	struct gendisk *disk;

	if (!ends_disk(change) && (change->sender.by_port || !shrinks))
		return HPA_OK;
	disk = get_disk(change);
	if (!disk)
		return HPA_OK;

	change->device->port->disk_holder = change->erases ? erasing_holder(change, disk) : NULL;
	reason = check_users(change, disk);
	if (!reason)
		reason = write_out(change, disk);
	put_disk(disk);
	return reason;
}

static enum hpa_reason publish(struct hpa_change *change)
{
	struct gendisk *disk = ends_disk(change) ? get_disk(change) : NULL;
	enum hpa_reason reason;

	spin_lock(&change->device->lock);
	reason = disk ? check_users(change, disk) : HPA_OK;
	if (!reason)
		reason = hpa_publish(change);
	if (!reason && change->port_change)
		hpa_cut_port(change->device->port, change->port_change == HPA_PORT_DETACH);
	spin_unlock(&change->device->lock);
	put_disk(disk);
	return reason;
}

static void forget_disk(struct hpa_change *change)
{
	struct gendisk *disk = get_disk(change);

	if (disk && !hpa_has_quirk(change->device, HPA_STALE_CACHE))
		hpa_invalidate_disk(disk);
	put_disk(disk);
}

void hpa_forget_erased_data(struct hpa_change *change)
{
	if (change->erases && change->device->port)
		forget_disk(change);
}

enum hpa_reason hpa_prepare_disk(struct hpa_change *change)
{
	struct hpa_device *device = change->device;

	/* The port's own claim of the mapped device stops nothing. */
	change->holder = device->port;
	change->sender.own_opens++;
	change->publish = publish;

	/* A read that was ending as the erase began may have left a page. */
	if (hpa_is_erasing(&device->drive) && !hpa_is_erasing(&change->next) &&
	    !change->port_change)
		forget_disk(change);
	return check_disk(change);
}
