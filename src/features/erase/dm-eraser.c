// SPDX-License-Identifier: GPL-2.0-only
/* Writing an erase, a piece at a time (rules 45 to 47). */

#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "drive/metadata.h"
#include "features/erase/dm-eraser.h"
#include "features/erase/erase.h"
#include "features/fill/dm-fill.h"
#include "features/health/dm-io.h"

/* A suspend waits for one piece, and the progress moves with each. */
#define PIECES			16
#define SMALLEST_PIECE		(SZ_4M >> SECTOR_SHIFT)
#define LARGEST_PIECE		(SZ_128M >> SECTOR_SHIFT)
#define LARGEST_OFFLOADED_PIECE	(SZ_1G >> SECTOR_SHIFT)

/* How often an erase that has to take its time looks at the clock */
#define PACE			(HZ / 10)

/**
 * struct hpa_eraser - how far an erase has come; under the device's lock
 * @device: the device
 * @work: writes the erase
 * @plan: what it is to write
 * @began: when, in nanoseconds
 * @done_sectors: how far it has come
 * @is_stale: a new table has come, and the erase is to start again
 * @failure: why the rest will not be, or %HPA_OK
 * @result: for the sender, once the drive is no longer erasing
 */
struct hpa_eraser {
	struct hpa_device *device;
	struct work_struct work;
	struct hpa_erase_plan plan;
	u64 began;
	sector_t done_sectors;
	bool is_stale;
	enum hpa_reason failure, result;
};

static sector_t piece_sectors(const struct hpa_eraser *eraser, struct block_device *bdev)
{
	sector_t sectors = round_up(eraser->plan.sectors / PIECES + 1, SMALLEST_PIECE);
	bool offloaded = !eraser->plan.pattern && bdev_write_zeroes_sectors(bdev);

	return min_t(sector_t, sectors, offloaded ? LARGEST_OFFLOADED_PIECE : LARGEST_PIECE);
}

static u16 share_of(u64 part, u64 whole)
{
	return part < whole ? mul_u64_u64_div_u64(part, U16_MAX, whole) : U16_MAX;
}

/* Rule 62. Set the progress, and return whether the writing is ahead of the clock. */
static bool update_progress(struct hpa_device *device)
{
	const struct hpa_eraser *eraser = device->eraser;
	u64 least = (u64)device->drive.spec.erase_seconds * NSEC_PER_SEC;
	u16 timed = share_of(ktime_get_ns() - eraser->began, least);
	u16 written = share_of(eraser->done_sectors, eraser->plan.sectors);

	device->drive.progress = min(timed, written);
	return timed < written;
}

static void write_piece(struct hpa_device *device)
	__must_hold(&device->lock)
{
	const struct hpa_table *table = device->live;
	struct block_device *bdev = table->bdev;
	struct hpa_eraser *eraser = device->eraser;
	sector_t done = eraser->done_sectors;
	u32 pattern = eraser->plan.pattern;
	bool skips, is_last;
	sector_t sectors;
	int r;

	sectors = min(hpa_next_stretch(&eraser->plan, done, &skips), piece_sectors(eraser, bdev));
	is_last = done + sectors == eraser->plan.reach;

	hpa_set_now(device, HPA_NOW_ERASER_WRITING, true);
	spin_unlock(&device->lock);
	r = skips ? 0 : hpa_sync_fill(table, done, sectors, pattern);
	if (!r && is_last)
		r = blkdev_issue_flush(bdev);
	if (r)
		DMERR("%s: the erase failed in the %llu sectors from %llu, with error %d",
		      dm_device_name(device->md), sectors, done, r);
	cond_resched();
	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_ERASER_WRITING, false);

	if (r) {
		eraser->failure = HPA_WRITE_FAILED;
		return;
	}
	if (!skips)
		hpa_heal_medium(device, done, done + sectors);
	eraser->done_sectors += sectors;
	update_progress(device);
}

/* If a success cannot be stored it becomes a failure, which the job never refuses. */
static void end_erase(struct hpa_device *device)
{
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT, .is_kernel = true };
	struct hpa_eraser *eraser = device->eraser;
	struct hpa_change change = { device, device->drive };
	enum hpa_reason reason;

	eraser->result = eraser->failure ?: eraser->plan.failure;
	hpa_end_erase(&change.next, eraser->result);
	reason = hpa_apply(&change, &sender);
	if (reason) {
		eraser->failure = reason;
		eraser->result = HPA_ERASE_CUT;
	} else if (eraser->result) {
		device->last_reason = eraser->result;
	}
}

/*
 * A job uses the port, so no job starts while a cut port may be freed. The eraser does not wait
 * for a plug, which may be queued behind the erase's own command. It pauses for a sleep, unless
 * its sender cannot be frozen.
 */
static bool must_pause(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_DISK_CUT) ||
	       (hpa_is_now(device, HPA_NOW_SLEEPING) && !hpa_is_now(device, HPA_NOW_DISK_ERASING));
}

/* A read-only table leaves the erase for a later one. */
static bool may_go_on(struct hpa_device *device)
{
	while (must_pause(device) && !hpa_is_now(device, HPA_NOW_SUSPENDED))
		hpa_nap(device, TASK_IDLE, MAX_SCHEDULE_TIMEOUT);
	return !hpa_is_now(device, HPA_NOW_SUSPENDED) && hpa_is_erasing(&device->drive) &&
	       !device->drive.spec.read_only;
}

static void work_on_erase(struct work_struct *work)
{
	struct hpa_eraser *eraser = container_of(work, struct hpa_eraser, work);
	struct hpa_device *device = eraser->device;
	unsigned int noio = memalloc_noio_save();

	spin_lock(&device->lock);
	while (may_go_on(device)) {
		if (!eraser->failure && update_progress(device))
			hpa_nap(device, TASK_IDLE, PACE);
		else if (!eraser->failure && eraser->done_sectors < eraser->plan.reach)
			write_piece(device);
		else
			end_erase(device);
	}
	hpa_set_now(device, HPA_NOW_ERASER_AWAKE, false);
	spin_unlock(&device->lock);
	memalloc_noio_restore(noio);
	hpa_put_busy(device);
}

/* dm loads one table at a time. */
int hpa_add_eraser(struct hpa_table *table)
{
	struct hpa_device *device = table->device;

	if (device->eraser)
		return 0;
	device->eraser = kzalloc(sizeof(*device->eraser), GFP_KERNEL);
	if (!device->eraser)
		return -ENOMEM;
	device->eraser->device = device;
	INIT_WORK(&device->eraser->work, work_on_erase);
	return 0;
}

void hpa_free_eraser(struct hpa_device *device)
{
	/* The worker's last steps come after it has let go of the device. */
	if (device->eraser)
		flush_work(&device->eraser->work);
	kfree(device->eraser);
}

static void plan_erase(struct hpa_device *device, const struct hpa_drive *drive)
{
	struct hpa_eraser *eraser = device->eraser;

	eraser->plan = hpa_make_erase_plan(drive);
	eraser->began = ktime_get_ns();
	eraser->done_sectors = 0;
	eraser->is_stale = false;
	eraser->failure = HPA_OK;
	eraser->result = HPA_ERASE_CUT;
}

/* Not on the queue of the jobs, which many erases could fill while they wait for one. */
static void wake_eraser(struct hpa_device *device)
{
	if (hpa_is_now(device, HPA_NOW_ERASER_AWAKE))
		return;
	hpa_set_now(device, HPA_NOW_ERASER_AWAKE, true);
	atomic_inc(&device->busy);
	queue_work(system_long_wq, &device->eraser->work);
}

/* An erase has to stop at a dead sector, so with other ones it starts again. */
void hpa_restart_erase(struct hpa_table *table, const struct hpa_table *before)
{
	struct hpa_device *device = table->device;

	if (before && (hpa_lists_same_defects(table, before) || !hpa_is_erasing(&device->drive)))
		return;
	device->eraser->is_stale = true;
	device->drive.progress = 0;
}

void hpa_resume_erase(struct hpa_device *device)
{
	spin_lock(&device->lock);
	if (device->eraser->is_stale)
		plan_erase(device, &device->drive);
	/* A suspend that was given up may have left a job that is about to start one. */
	if (hpa_is_erasing(&device->drive) || hpa_is_now(device, HPA_NOW_JOB_TAKEN))
		wake_eraser(device);
	spin_unlock(&device->lock);
}

/*
 * A stored sanitize goes on at the next start, so it is stored only once nothing can fail
 * (rule 43). This shows that the metadata can be written, and ends the claim to be erased.
 */
static enum hpa_reason store_intent(struct hpa_change *change)
{
	struct hpa_nv nv = change->device->drive.state.nv;

	if (nv.sanitize.stage == HPA_SANITIZE_SUCCEEDED)
		nv.sanitize.stage = HPA_SANITIZE_IDLE;
	return hpa_store_metadata(change->device->live, &nv);
}

/* The map stays closed, so it does no harm if the next start tries again. */
static enum hpa_reason store_failure(struct hpa_change *change)
{
	hpa_store_metadata(change->device->live, &change->next.state.nv);
	return HPA_OK;
}

enum hpa_reason hpa_prepare_erase(struct hpa_change *change)
{
	struct hpa_device *device = change->device;

	/* A read-only drive cannot be erased (rule 46). */
	if (change->erases && hpa_is_read_only(device->live))
		return HPA_READ_ONLY;
	if (change->next.state.nv.sanitize.stage == HPA_SANITIZE_RUNNING)
		change->store = store_intent;
	if (change->next.state.nv.sanitize.stage == HPA_SANITIZE_FAILED)
		change->store = store_failure;

	spin_lock(&device->lock);
	if (change->erases) {
		plan_erase(device, &change->next);
		wake_eraser(device);
	}
	/* A power cycle can end an erase, and no piece of that erase may land on later writes. */
	while (!hpa_is_erasing(&change->next) && hpa_is_now(device, HPA_NOW_ERASER_WRITING))
		hpa_nap(device, TASK_IDLE, MAX_SCHEDULE_TIMEOUT);
	spin_unlock(&device->lock);
	return HPA_OK;
}

/* The map is closed and drained. If the store fails, a crash would only cut the erase short. */
void hpa_store_running_sanitize(struct hpa_change *change)
{
	const struct hpa_nv *nv = &change->next.state.nv;
	struct hpa_device *device = change->device;

	if (change->erases && nv->sanitize.stage == HPA_SANITIZE_RUNNING &&
	    hpa_store_metadata(device->live, nv))
		DMWARN("%s: the sanitize will not go on after a crash: it could not be stored",
		       dm_device_name(device->md));
}

static bool has_no_result(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_ERASER_AWAKE) || hpa_is_erasing(&device->drive);
}

static bool node_must_wait(const struct hpa_device *device)
{
	return has_no_result(device) && !hpa_is_now(device, HPA_NOW_SUSPENDED);
}

static bool port_must_wait(const struct hpa_device *device)
{
	return has_no_result(device) && !hpa_is_now(device, HPA_NOW_DISK_CUT);
}

/* A sanitize goes on in the background, and the other erase ends before its command. */
enum hpa_reason hpa_await_erase(const struct hpa_change *change, struct hpa_sender *sender)
{
	struct hpa_device *device = change->device;
	unsigned int activity = sender->by_port ? HPA_NOW_DISK_ERASING : 0;
	enum hpa_reason left;

	if (!change->erases || !change->next.state.erase)
		return HPA_OK;

	sender->may_freeze = !sender->by_port;
	hpa_set_now(device, activity, true);
	left = hpa_wait(device, sender, sender->by_port ? port_must_wait : node_must_wait);
	hpa_set_now(device, activity, false);

	if (!has_no_result(device))
		return device->eraser->result;
	return left ?: sender->by_port ? HPA_UNPLUGGED : HPA_SUSPENDED;
}
