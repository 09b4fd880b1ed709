// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the map, the metadata or the port (rules 20 to 22, 28 and 46). Any step can
 * wait for as long as a device stalls or dm holds bios back, so a worker takes them, not
 * the sender.
 */

#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "drive/command.h"
#include "drive/holder.h"
#include "drive/map-change.h"
#include "drive/metadata.h"
#include "drive/part.h"

/* How long a committed job may keep dm waiting for the sender */
#define COMMIT_TIMEOUT	(30 * HZ)

enum stage {
	PREPARING,	/* nothing has changed yet */
	CANCELLED,	/* nor will it */
	COMMITTED,	/* too late to cancel */
	SETTLED,	/* the result stands; the page cache may still be being tidied */
};

/**
 * struct hpa_job - the one command that is changing the map, the metadata or the port
 * @work: does it
 * @change: what it is to do
 * @users: the sender and the worker, until each is done; under the device's lock
 * @stage: how far it is; likewise
 * @reason: the result, from %SETTLED on; likewise
 */
struct hpa_job {
	struct work_struct work;
	struct hpa_change change;
	unsigned int users;
	enum stage stage;
	enum hpa_reason reason;
};

/* All that is stored claims to outlast the device, but for the stage of a sanitize (rule 22). */
static bool claims_permanence(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return (next->state.nv_set_used && !now->state.nv_set_used) ||
	       !hpa_same_settings(&now->state.nv, &next->state.nv);
}

static bool stores(const struct hpa_drive *now, const struct hpa_drive *next)
{
	return claims_permanence(now, next) || !hpa_same_nv(&now->state.nv, &next->state.nv);
}

static enum hpa_reason store(struct hpa_change *change)
{
	return hpa_store_metadata(change->device->live, &change->next.state.nv);
}

/* From here on the sender cannot cancel. */
static enum hpa_reason commit(struct hpa_job *job)
{
	struct hpa_change *change = &job->change;
	enum hpa_reason reason = HPA_OK;

	spin_lock(&change->device->lock);
	if (job->stage == CANCELLED)
		reason = HPA_KILLED;
	else
		job->stage = COMMITTED;
	spin_unlock(&change->device->lock);

	if (!reason && stores(&change->device->drive, &change->next))
		reason = change->store(change);
	return reason ?: change->publish(change);
}

static void set_result(struct hpa_job *job, enum hpa_reason reason)
{
	struct hpa_device *device = job->change.device;

	spin_lock(&device->lock);
	if (reason)
		device->drive.state.pair = HPA_PAIR_NONE;
	else
		hpa_set_drive(device, &job->change.next);
	job->reason = reason;
	job->stage = SETTLED;
	spin_unlock(&device->lock);
}

static enum hpa_reason publish(struct hpa_change *change)
{
	enum hpa_reason reason;

	spin_lock(&change->device->lock);
	reason = hpa_publish(change);
	spin_unlock(&change->device->lock);
	return reason;
}

static void change_map(struct hpa_job *job)
{
	struct hpa_change *change = &job->change;
	enum hpa_reason reason = hpa_lock_map(change);

	if (reason) {
		set_result(job, reason);
		return;
	}
	reason = commit(job);
	hpa_follow_map(change, !reason);
	if (!reason)
		hpa_tell_parts(drained, change);
	set_result(job, reason);
	hpa_unlock_map(change, !reason);
	if (!reason)
		dm_table_event(change->device->live->ti->table);
}

static enum hpa_reason prepare(struct hpa_change *change)
{
	const struct hpa_table *table = change->device->live;

	if (!table->metadata.dev && !table->ephemeral &&
	    claims_permanence(&change->device->drive, &change->next))
		return HPA_NO_METADATA;
	return hpa_ask_parts(prepare_job, change);
}

static void leave_job(struct hpa_job *job)
{
	if (--job->users)
		return;
	memzero_explicit(&job->change.next, sizeof(job->change.next));
	hpa_set_now(job->change.device, HPA_NOW_JOB_TAKEN, false);
}

/* Nothing else changes the live table meanwhile, nor any state that the job looks at. */
static void work_on_job(struct work_struct *work)
{
	struct hpa_job *job = container_of(work, struct hpa_job, work);
	struct hpa_device *device = job->change.device;
	bool by_port = job->change.sender.by_port;
	unsigned int noio = by_port ? memalloc_noio_save() : 0;
	enum hpa_reason reason = prepare(&job->change);

	if (!reason && hpa_remaps(&job->change))
		change_map(job);
	else
		set_result(job, reason ?: commit(job));
	if (by_port)
		memalloc_noio_restore(noio);

	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_JOB_RUNNING, false);
	leave_job(job);
	spin_unlock(&device->lock);
	hpa_put_busy(device);
}

struct hpa_job *hpa_alloc_job(void)
{
	struct hpa_job *job = kzalloc(sizeof(*job), GFP_KERNEL);

	if (job)
		INIT_WORK(&job->work, work_on_job);
	return job;
}

static bool job_is_running(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_JOB_RUNNING);
}

static enum hpa_reason wait_for_job(struct hpa_job *job, struct hpa_sender *sender)
{
	struct hpa_device *device = job->change.device;
	enum hpa_reason left = hpa_wait(device, sender, job_is_running);

	/* Until it has a result, a committed job needs no bio to pass through dm. */
	while (left == HPA_SUSPENDED && job->stage == COMMITTED) {
		sender->timeout = min_t(long, sender->timeout, COMMIT_TIMEOUT);
		left = hpa_wait(device, sender, job_is_running);
	}
	return job->stage == SETTLED ? job->reason : left;
}

static enum hpa_reason run_job(struct hpa_change *change, struct hpa_sender *sender)
{
	struct hpa_device *device = change->device;
	struct hpa_job *job = device->job;
	enum hpa_reason reason;

	/* Every sender has waited for these. */
	if (WARN_ON_ONCE(hpa_is_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_DISK_CUT)))
		return HPA_IN_USE;

	/* I/O may wake the drive meanwhile, and this copy must not undo that (rule 53). */
	change->next.state.standby = false;
	change->erases = hpa_is_erasing(&change->next) && !hpa_is_erasing(&device->drive);
	change->moves = change->old_map.shift_sectors != change->new_map.shift_sectors ||
			change->erases || (change->new_map.closed && !change->old_map.closed);
	change->sender = *sender;
	/* The holder itself may erase the drive or lower its cap (rules 21 and 46). */
	if (change->erases || !change->moves)
		change->holder = hpa_held_by(current->files, hpa_holder(hpa_disk(device)));
	change->store = store;
	change->publish = publish;

	job->change = *change;
	job->users = 2;
	job->stage = PREPARING;
	hpa_set_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_JOB_RUNNING, true);
	atomic_inc(&device->busy);
	queue_work(hpa_workqueue, &job->work);

	reason = wait_for_job(job, sender);
	if (job->stage == PREPARING)
		job->stage = CANCELLED;
	leave_job(job);
	return reason;
}

enum hpa_reason hpa_apply(struct hpa_change *change, struct hpa_sender *sender)
{
	const struct hpa_drive *now = &change->device->drive;
	enum hpa_reason reason = HPA_OK;

	change->old_map = hpa_drive_map(now);
	change->new_map = hpa_drive_map(&change->next);
	if (change->port_change || hpa_remaps(change) || stores(now, &change->next))
		reason = run_job(change, sender) ?: hpa_ask_parts(await_job, change, sender);
	else
		hpa_set_drive(change->device, &change->next);
	memzero_explicit(&change->next, sizeof(change->next));
	return reason;
}
