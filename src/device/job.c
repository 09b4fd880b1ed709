// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the map, the metadata or the port (rules 20 to 22, and 28). Any step can wait
 * for as long as a device stalls or dm holds bios back, so a worker takes them, not the
 * sender.
 */

#include <linux/sched/mm.h>

#include "device/cache.h"
#include "device/job.h"
#include "device/metadata.h"
#include "device/port-disk.h"

/* How long a committed job may keep dm waiting for the sender */
#define COMMIT_TIMEOUT	(30 * HZ)

static bool stores(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return next->state.nv_set_used && !now->state.nv_set_used;
}

static bool remaps(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return now->state.offset != next->state.offset ||
	       now->state.cur.blocks != next->state.cur.blocks;
}

bool hpa_needs_job(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return remaps(now, next) || stores(now, next);
}

/* From here on the sender cannot cancel. */
static enum hpa_reason commit(struct hpa_device *device)
{
	struct hpa_job *job = &device->job;
	bool cancelled;

	spin_lock(&device->lock);
	cancelled = job->stage == HPA_JOB_CANCELLED;
	if (!cancelled)
		job->stage = HPA_JOB_COMMITTED;
	spin_unlock(&device->lock);

	if (cancelled)
		return HPA_KILLED;
	if (!stores(&device->drive, &job->next))
		return HPA_OK;
	return hpa_store_metadata(device->live, job->next.state.nv);
}

static void set_result(struct hpa_device *device, enum hpa_reason reason)
{
	spin_lock(&device->lock);
	if (reason)
		device->drive.state.pair = HPA_WIDTH_NONE;
	else
		hpa_set_drive(device, &device->job.next);
	device->job.reason = reason;
	device->job.stage = HPA_JOB_SETTLING;
	spin_unlock(&device->lock);
}

/*
 * Only a move or a change of the port can fail here, and those have stored nothing.
 * @sw is NULL if the map stays, and @disk unless the port has one that is to go.
 */
static enum hpa_reason publish(struct hpa_device *device, struct hpa_switch *sw,
			       struct gendisk *disk)
{
	struct hpa_job *job = &device->job;
	enum hpa_reason reason;

	spin_lock(&device->lock);
	reason = disk ? hpa_may_cut_port_disk(device, disk) : HPA_OK;
	if (!reason && sw && sw->moves && hpa_loaded_table_differs(device, hpa_is_same_drive))
		reason = HPA_RELOAD_PENDING;
	if (!reason && sw)
		reason = hpa_switch_publish(sw, &device->maps, hpa_drive_map(&job->next));
	if (!reason)
		hpa_set_drive(device, &job->next);
	if (!reason && job->port_change)
		hpa_cut_port(device->port, job->port_change == HPA_PORT_DETACH);
	spin_unlock(&device->lock);
	return reason;
}

static enum hpa_reason take_effect(struct hpa_device *device, struct hpa_switch *sw)
{
	struct gendisk *disk = device->job.port_change ? hpa_get_port_disk(device) : NULL;
	enum hpa_reason reason = commit(device) ?: publish(device, sw, disk);

	put_disk(disk);
	if (!reason && device->job.port_change)
		hpa_plug_port(device->port);
	return reason;
}

static void change_map(struct hpa_device *device)
{
	struct hpa_map old = device->maps.in_force->map, map = hpa_drive_map(&device->job.next);
	struct hpa_port *port = hpa_attached_port(device);
	struct hpa_switch sw = {
		.bdev = hpa_disk(device)->part0,
		.old_sectors = old.size_sectors,
		.new_sectors = map.size_sectors,
		.moves = map.shift_sectors != old.shift_sectors,
		.exclusive = device->live->exclusive_switch,
		.own_opens = device->job.own_opens + !!port,
		.holder = port ?: (void *)&sw,
	};
	enum hpa_reason reason = hpa_switch_prepare(&sw);

	if (!reason) {
		reason = take_effect(device, &sw);
		if (reason)
			hpa_switch_cancel(&sw);
	}
	if (reason) {
		set_result(device, reason);
		return;
	}

	/* New bios take the new map at once, while those of the old one drain. */
	hpa_switch_resize(&sw);
	hpa_drain_old_map(&device->maps);
	set_result(device, HPA_OK);
	hpa_switch_end(&sw);

	dm_table_event(device->live->ti->table);
	if (sw.shared && __ratelimit(&device->log_limit))
		DMWARN("%s: offset mode changed while the device was open; see exclusive_switch",
		       dm_device_name(device->md));
}

static void leave_job(struct hpa_device *device)
{
	if (!--device->job.users)
		memzero_explicit(&device->job.next, sizeof(device->job.next));
	wake_up_all(&device->wait);
}

static enum hpa_reason attach_port(struct hpa_device *device)
{
	const struct hpa_port_driver *driver;
	enum hpa_reason reason = hpa_prepare_port(device, &driver);

	if (reason)
		return reason;
	reason = commit(device);
	if (!reason)
		return hpa_attach_port(device->port, driver);
	hpa_cancel_port(device->port, driver);
	return reason;
}

static void change_drive(struct hpa_device *device)
{
	unsigned int noio = device->job.by_port ? memalloc_noio_save() : 0;
	enum hpa_reason reason = hpa_prepare_port_disk(device);

	if (!reason && remaps(&device->drive, &device->job.next))
		change_map(device);
	else
		set_result(device, reason ?: take_effect(device, NULL));
	if (device->job.by_port)
		memalloc_noio_restore(noio);
}

/* Nothing else changes the live table meanwhile, nor any state but the pair. */
static void work_on_job(struct work_struct *work)
{
	struct hpa_device *device = container_of(work, struct hpa_device, job.work);

	if (device->job.port_change == HPA_PORT_ATTACH)
		set_result(device, attach_port(device));
	else
		change_drive(device);

	spin_lock(&device->lock);
	device->job.stage = HPA_JOB_DONE;
	if (device->job.holds_open)
		hpa_drop_open(hpa_disk(device));
	leave_job(device);
	spin_unlock(&device->lock);
	hpa_put_busy(device);
}

void hpa_init_job(struct hpa_job *job)
{
	INIT_WORK(&job->work, work_on_job);
}

static bool is_done(const struct hpa_device *device)
{
	return device->job.stage == HPA_JOB_DONE;
}

static enum hpa_reason wait_for_job(struct hpa_device *device, struct hpa_sender *sender)
{
	enum hpa_reason left = hpa_wait_locked(device, sender, is_done);

	/* Until it has a result, a committed job needs no bio to pass through dm. */
	while (left == HPA_SUSPENDED && device->job.stage == HPA_JOB_COMMITTED) {
		sender->timeout = min_t(long, sender->timeout, COMMIT_TIMEOUT);
		left = hpa_wait_locked(device, sender, is_done);
	}
	return device->job.stage >= HPA_JOB_SETTLING ? device->job.reason : left;
}

enum hpa_reason hpa_run_job(struct hpa_device *device, const struct hpa_drive *next,
			    enum hpa_port_change change, struct hpa_sender *sender)
{
	struct hpa_job *job = &device->job;
	enum hpa_reason reason;

	job->next = *next;
	job->port_change = change;
	job->by_port = sender->by_port;
	job->own_opens = sender->own_opens;
	job->users = 2;
	job->stage = HPA_JOB_PREPARING;
	job->holds_open = false;
	atomic_inc(&device->busy);
	queue_work(hpa_workqueue, &job->work);

	reason = wait_for_job(device, sender);
	if (job->stage == HPA_JOB_PREPARING)
		job->stage = HPA_JOB_CANCELLED;
	if (job->stage != HPA_JOB_DONE)
		job->holds_open = hpa_hold_open(hpa_disk(device));
	leave_job(device);
	return reason;
}
