// SPDX-License-Identifier: GPL-2.0-only
/* The SATA disk's caches and holders during a job. */

#include "cache/holder.h"
#include "cache/partitions.h"
#include "port/disk.h"

static void set_syncing(struct hpa_port *port, bool syncing)
{
	spin_lock(&port->device->lock);
	port->syncing = syncing;
	spin_unlock(&port->device->lock);
	wake_up_all(&port->device->wait);
}

static enum hpa_reason write_out(struct hpa_port *port, struct gendisk *disk, bool shrinks)
{
	bool failed;

	set_syncing(port, true);
	failed = !hpa_write_out_disk(disk, shrinks);
	set_syncing(port, false);
	return failed ? HPA_WRITEBACK_FAILED : HPA_OK;
}

/*
 * It is not claimed, as the mapped device is: a scan for partitions has the claim while it
 * waits behind the very command that is running. A holder that comes after the cut gets
 * errors, and reaches no data.
 */
enum hpa_reason hpa_may_cut_port_disk(struct hpa_device *device, struct gendisk *disk)
{
	bool moves = device->job.next.state.offset != device->drive.state.offset ||
		     hpa_job_starts_erase(device);

	if (hpa_has_other_holder(disk, device->job.own_holder))
		return HPA_DISK_IN_USE;
	if (moves && device->live->exclusive_switch && disk_openers(disk) > device->job.by_port)
		return HPA_OPEN_ELSEWHERE;
	return HPA_OK;
}

struct gendisk *hpa_get_port_disk(struct hpa_device *device)
{
	struct hpa_port *port = hpa_attached_port(device);

	return port ? port->driver->get_disk(port->host) : NULL;
}

/* The disk's writes wait behind a command that has come through it. */
static enum hpa_reason clean(struct hpa_device *device, struct gendisk *disk, bool shrinks)
{
	if (device->job.by_port)
		return hpa_disk_is_dirty(disk) ? HPA_DISK_DIRTY : HPA_OK;
	return write_out(device->port, disk, shrinks);
}

enum hpa_reason hpa_prepare_port_disk(struct hpa_device *device)
{
	struct hpa_job *job = &device->job;
	bool shrinks = job->next.state.cur.blocks < device->drive.state.cur.blocks;
	bool erases = hpa_job_starts_erase(device);
	enum hpa_reason reason;
	struct gendisk *disk;

	if (!job->port_change && !erases && (job->by_port || !shrinks))
		return HPA_OK;
	disk = hpa_get_port_disk(device);
	if (!disk)
		return HPA_OK;

	if (erases)
		job->own_holder = hpa_own_holder(disk->part0, job->pid);
	reason = job->port_change || erases ? hpa_may_cut_port_disk(device, disk) : HPA_OK;
	if (!reason && !erases)
		reason = clean(device, disk, shrinks);
	put_disk(disk);
	return reason;
}

void hpa_forget_port_disk(struct hpa_device *device)
{
	struct gendisk *disk = hpa_get_port_disk(device);

	if (disk)
		hpa_forget_disk(disk);
	put_disk(disk);
}
