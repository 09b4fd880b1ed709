// SPDX-License-Identifier: GPL-2.0-only
/*
 * Changing the map, the metadata or the port (rules 20 to 22, 28 and 46). Any step can
 * wait for as long as a device stalls or dm holds bios back, so a worker takes them, not
 * the sender.
 */

#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "drive/holder.h"
#include "drive/job.h"
#include "drive/map-change.h"
#include "drive/metadata.h"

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
 * @front_end: the methods of the port, or NULL
 * @map_change: the page cache's part, or NULL if the map stays; the worker's
 * @users: the sender and the worker, until each is done; under the device's lock
 * @stage: how far it is; likewise
 * @reason: the result, from %SETTLED on; likewise
 */
struct hpa_job {
	struct work_struct work;
	struct hpa_change change;
	const struct hpa_front_end *front_end;
	struct hpa_switch *map_change;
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

static enum hpa_reason store(const struct hpa_change *change)
{
	const struct hpa_nv *nv = &change->next.state.nv;
	enum hpa_reason reason;

	if (nv->sanitize.stage == HPA_SANITIZE_RUNNING)
		return store_intent(change->device);
	reason = hpa_store_metadata(change->device->live, nv);

	/* The map stays closed, so it does no harm if the next start tries again. */
	return nv->sanitize.stage == HPA_SANITIZE_FAILED ? HPA_OK : reason;
}

/* From here on the sender cannot cancel. */
static enum hpa_reason commit(struct hpa_job *job)
{
	struct hpa_device *device = job->change.device;
	bool cancelled;

	spin_lock(&device->lock);
	cancelled = job->stage == CANCELLED;
	if (!cancelled)
		job->stage = COMMITTED;
	spin_unlock(&device->lock);

	if (cancelled)
		return HPA_KILLED;
	return stores(&device->drive, &job->change.next) ? store(&job->change) : HPA_OK;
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

static void publish_map(void *arg)
{
	struct hpa_change *change = arg;

	hpa_publish_map(&change->device->maps, hpa_drive_map(&change->next));
}

/* Only a move can fail here, and a move has nothing stored to undo. */
enum hpa_reason hpa_publish(struct hpa_change *change)
{
	struct hpa_device *device = change->device;
	struct hpa_switch *sw = device->job->map_change;
	enum hpa_reason reason;

	if (sw && sw->moves && hpa_loaded_table_differs(device, hpa_is_same_drive))
		return HPA_RELOAD_PENDING;
	reason = sw ? hpa_switch_publish(sw, publish_map, change) : HPA_OK;
	if (!reason)
		hpa_set_drive(device, &change->next);
	return reason;
}

static void abort_front_end(struct hpa_job *job)
{
	if (job->front_end && job->front_end->abort)
		job->front_end->abort(&job->change);
}

static enum hpa_reason take_effect(struct hpa_job *job)
{
	struct hpa_device *device = job->change.device;
	enum hpa_reason reason = commit(job);

	if (reason) {
		abort_front_end(job);
		return reason;
	}
	if (job->front_end)
		return job->front_end->commit(&job->change);

	spin_lock(&device->lock);
	reason = hpa_publish(&job->change);
	spin_unlock(&device->lock);
	return reason;
}

static void forget_front_end(struct hpa_job *job)
{
	if (job->front_end)
		job->front_end->forget(&job->change);
}

/* The map is closed and drained. If the store fails, a crash would only cut the erase short. */
static void settle_erase(struct hpa_job *job)
{
	const struct hpa_nv *nv = &job->change.next.state.nv;
	struct hpa_device *device = job->change.device;

	if (nv->sanitize.stage == HPA_SANITIZE_RUNNING && hpa_store_metadata(device->live, nv))
		DMWARN("%s: the sanitize will not go on after a crash: it could not be stored",
		       dm_device_name(device->md));
	forget_front_end(job);
}

/* Who may hold the mapped device: the port, or the sender of an erase or a lower cap */
static void *own_holder(const struct hpa_change *change, bool moves)
{
	if (change->port || (moves && !change->erases))
		return change->port;
	return change->sender_holds;
}

static enum hpa_reason switch_map(struct hpa_job *job, struct hpa_switch *sw)
{
	enum hpa_reason reason = hpa_switch_prepare(sw);

	if (reason) {
		abort_front_end(job);
		return reason;
	}
	job->map_change = sw;
	reason = take_effect(job);
	job->map_change = NULL;
	if (reason)
		hpa_switch_cancel(sw);
	return reason;
}

static void change_map(struct hpa_job *job)
{
	struct hpa_change *change = &job->change;
	struct hpa_device *device = change->device;
	struct hpa_map old = device->maps.in_force->map, map = hpa_drive_map(&change->next);
	bool switches = map.shift_sectors != old.shift_sectors;
	bool moves = switches || change->erases || (map.closed && !old.closed);
	struct hpa_switch sw = {
		.bdev = hpa_disk(device)->part0,
		.old_sectors = old.size_sectors,
		.new_sectors = map.size_sectors,
		.moves = moves,
		.was_closed = old.closed,
		.exclusive = switches || device->live->exclusive_switch,
		.own_opens = change->sender.own_opens + !!change->port,
		.holder = own_holder(change, moves) ?: &sw,
	};
	enum hpa_reason reason = switch_map(job, &sw);

	if (reason) {
		set_result(job, reason);
		return;
	}

	/* New bios take the new map at once, while those of the old one drain. */
	hpa_switch_resize(&sw);
	hpa_drain_old_map(&device->maps);
	if (change->erases)
		settle_erase(job);
	set_result(job, HPA_OK);
	hpa_switch_end(&sw);

	dm_table_event(device->live->ti->table);
}

/* A power cycle can end an erase, and no piece of that erase may land on later writes. */
static void prepare_end_of_erase(struct hpa_job *job)
{
	struct hpa_device *device = job->change.device;

	spin_lock(&device->lock);
	while (hpa_is_now(device, HPA_NOW_ERASER_WRITING))
		hpa_nap(device, TASK_IDLE, MAX_SCHEDULE_TIMEOUT);
	spin_unlock(&device->lock);
	if (!job->change.port_change)
		forget_front_end(job);
}

static enum hpa_reason prepare(struct hpa_job *job)
{
	struct hpa_change *change = &job->change;
	const struct hpa_table *table = change->device->live;

	if (!table->metadata.dev && !table->ephemeral &&
	    claims_permanence(&change->device->drive, &change->next))
		return HPA_NO_METADATA;
	/* A read-only drive cannot be erased (rule 46). */
	if (change->erases && hpa_is_read_only(table))
		return HPA_READ_ONLY;
	if (hpa_is_erasing(&change->device->drive) && !hpa_is_erasing(&change->next))
		prepare_end_of_erase(job);
	return job->front_end ? job->front_end->prepare(change) : HPA_OK;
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
	enum hpa_reason reason = prepare(job);

	if (!reason && remaps(&device->drive, &job->change.next))
		change_map(job);
	else
		set_result(job, reason ?: take_effect(job));
	if (by_port)
		memalloc_noio_restore(noio);

	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_JOB_RUNNING, false);
	leave_job(job);
	spin_unlock(&device->lock);
	hpa_put_busy(device);
}

struct hpa_job *hpa_alloc_job(struct hpa_device *device)
{
	struct hpa_job *job = kzalloc(sizeof(*job), GFP_KERNEL);

	if (job) {
		INIT_WORK(&job->work, work_on_job);
		job->change.device = device;
	}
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

enum hpa_reason hpa_run_job(struct hpa_device *device, const struct hpa_drive *next,
			    enum hpa_port_change change, const struct hpa_front_end *front_end,
			    struct hpa_sender *sender)
{
	struct hpa_job *job = device->job;
	enum hpa_reason reason;

	/* Every sender has waited for these. */
	if (WARN_ON_ONCE(hpa_is_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_DISK_CUT)))
		return HPA_IN_USE;

	job->change.next = *next;
	/* Rule 53. I/O may wake the drive meanwhile, and this copy must not undo that. */
	job->change.next.state.standby = false;
	job->change.port_change = change;
	job->change.erases = hpa_is_erasing(next) && !hpa_is_erasing(&device->drive);
	job->change.sender = *sender;
	job->change.port = device->port;
	job->change.sender_holds = hpa_held_by(current->files, hpa_holder(hpa_disk(device)));
	job->change.own_holder = NULL;
	job->front_end = front_end;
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
