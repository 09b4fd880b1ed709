// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the map, the metadata or the port (rules 20 to 22, 28 and 46). Any step can
 * wait for as long as a device stalls or dm holds bios back, so a worker takes them, not
 * the sender.
 */

#include <linux/sched/mm.h>

#include "cache/holder.h"
#include "cache/map-change.h"
#include "drive/job.h"
#include "drive/metadata.h"
#include "port/disk.h"

/* How long a committed job may keep dm waiting for the sender */
#define COMMIT_TIMEOUT	(30 * HZ)

static bool stores(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return (next->state.nv_set_used && !now->state.nv_set_used) ||
	       !hpa_same_nv(&now->state.nv, &next->state.nv);
}

static bool remaps(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return now->state.offset != next->state.offset ||
	       now->state.cur.blocks != next->state.cur.blocks ||
	       hpa_why_closed(now) != hpa_why_closed(next);
}

bool hpa_needs_job(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return remaps(now, next) || stores(now, next);
}

/*
 * A stored sanitize goes on at the next start, so it is stored only once nothing can fail
 * (rule 43). This shows that the metadata can be written, and ends the claim to be erased.
 */
static enum hpa_reason store_intent(struct hpa_device *device)
{
	struct hpa_nv nv = device->drive.state.nv;

	if (nv.sanitize.stage == HPA_SANITIZE_SUCCEEDED)
		nv.sanitize.stage = HPA_SANITIZE_IDLE;
	return hpa_store_metadata(device->live, &nv);
}

static enum hpa_reason store(struct hpa_device *device)
{
	const struct hpa_nv *nv = &device->job.next.state.nv;
	enum hpa_reason reason;

	if (nv->sanitize.stage == HPA_SANITIZE_RUNNING)
		return store_intent(device);
	reason = hpa_store_metadata(device->live, nv);

	/* The map stays closed, so it does no harm if the next start tries again. */
	return nv->sanitize.stage == HPA_SANITIZE_FAILED ? HPA_OK : reason;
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
	return stores(&device->drive, &job->next) ? store(device) : HPA_OK;
}

static void set_result(struct hpa_device *device, enum hpa_reason reason)
{
	spin_lock(&device->lock);
	if (reason)
		device->drive.state.pair = HPA_PAIR_NONE;
	else
		hpa_set_drive(device, &device->job.next);
	device->job.reason = reason;
	device->job.stage = HPA_JOB_SETTLING;
	spin_unlock(&device->lock);
}

/*
 * Only a move or a change of the port can fail here, and those have nothing stored to undo.
 * @sw is NULL if the map stays, and @disk unless the port has one to take away or erase.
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
	bool ends_disk = device->job.port_change || hpa_job_starts_erase(device);
	struct gendisk *disk = ends_disk ? hpa_get_port_disk(device) : NULL;
	enum hpa_reason reason = commit(device) ?: publish(device, sw, disk);

	put_disk(disk);
	if (!reason && device->job.port_change)
		hpa_plug_port(device->port);
	return reason;
}

/* The map is closed and drained. If the store fails, a crash would only cut the erase short. */
static void settle_erase(struct hpa_device *device)
{
	const struct hpa_nv *nv = &device->job.next.state.nv;

	if (nv->sanitize.stage == HPA_SANITIZE_RUNNING && hpa_store_metadata(device->live, nv))
		DMWARN("%s: the sanitize will not go on after a crash: it could not be stored",
		       dm_device_name(device->md));
	hpa_forget_port_disk(device);
}

static void change_map(struct hpa_device *device)
{
	bool erases = hpa_job_starts_erase(device);
	struct hpa_map old = device->maps.in_force->map, map = hpa_drive_map(&device->job.next);
	bool switches = map.shift_sectors != old.shift_sectors;
	struct hpa_port *port = hpa_attached_port(device);
	struct hpa_switch sw = {
		.bdev = hpa_disk(device)->part0,
		.old_sectors = old.size_sectors,
		.new_sectors = map.size_sectors,
		.moves = switches || erases || (map.closed && !old.closed),
		.was_closed = old.closed,
		.exclusive = device->live->exclusive_switch,
		.own_opens = device->job.own_opens + !!port,
		.holder = port ?: device->job.own_holder ?: &sw,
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
	if (erases)
		settle_erase(device);
	set_result(device, HPA_OK);
	hpa_switch_end(&sw);

	dm_table_event(device->live->ti->table);
	if (switches && sw.shared && __ratelimit(&device->log_limit))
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

/* Rule 46 */
static enum hpa_reason prepare_erase(struct hpa_device *device)
{
	struct hpa_job *job = &device->job;

	if (hpa_job_starts_erase(device)) {
		job->own_holder = hpa_own_holder(hpa_disk(device)->part0, job->pid);
		return hpa_is_read_only(device->live) ? HPA_READ_ONLY : HPA_OK;
	}

	/* A power cycle can end an erase, and no piece of that may land on later writes. */
	if (hpa_is_erasing(&device->drive) && !hpa_is_erasing(&job->next)) {
		wait_event_idle(device->wait, !READ_ONCE(device->eraser.writing));
		if (!job->port_change)
			hpa_forget_port_disk(device);
	}
	return HPA_OK;
}

static void change_drive(struct hpa_device *device)
{
	unsigned int noio = device->job.by_port ? memalloc_noio_save() : 0;
	enum hpa_reason reason = prepare_erase(device) ?: hpa_prepare_port_disk(device);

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
	job->pid = sender->pid;
	job->own_holder = NULL;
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
