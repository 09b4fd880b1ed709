// SPDX-License-Identifier: GPL-2.0-only
/* Writing an erase, a piece at a time (rules 45 to 47). */

#include <linux/sched/mm.h>

#include "ata/erase.h"
#include "drive/eraser.h"
#include "drive/job.h"
#include "drive/sync-io.h"
#include "port/port.h"

/* A suspend waits for one piece, and the progress moves with each. */
#define PIECES			16
#define SMALLEST_PIECE		(SZ_4M >> SECTOR_SHIFT)
#define LARGEST_PIECE		(SZ_128M >> SECTOR_SHIFT)
#define LARGEST_OFFLOADED_PIECE	(SZ_1G >> SECTOR_SHIFT)

static sector_t piece_sectors(const struct hpa_eraser *eraser, bool offloaded)
{
	sector_t sectors = round_up(eraser->sectors / PIECES + 1, SMALLEST_PIECE);

	sectors = min_t(sector_t, sectors, offloaded ? LARGEST_OFFLOADED_PIECE : LARGEST_PIECE);
	return min(sectors, eraser->sectors - eraser->done_sectors);
}

static void write_piece(struct hpa_device *device)
	__must_hold(&device->lock)
{
	u32 pattern = device->drive.state.nv.sanitize.pattern;
	struct block_device *bdev = device->live->dev->bdev;
	struct hpa_eraser *eraser = &device->eraser;
	sector_t sector = device->live->start_sector + eraser->done_sectors;
	sector_t sectors = piece_sectors(eraser, !pattern && bdev_write_zeroes_sectors(bdev));
	bool is_last = eraser->done_sectors + sectors == eraser->sectors;
	int r;

	WRITE_ONCE(eraser->writing, true);
	spin_unlock(&device->lock);
	r = hpa_sync_fill(bdev, sector, sectors, pattern);
	if (!r && is_last)
		r = blkdev_issue_flush(bdev);
	if (r)
		DMERR("%s: the erase failed in the %llu sectors from %llu, with error %d",
		      dm_device_name(device->md), sectors, eraser->done_sectors, r);
	cond_resched();
	spin_lock(&device->lock);
	WRITE_ONCE(eraser->writing, false);
	wake_up_all(&device->wait);

	if (r) {
		eraser->failure = HPA_WRITE_FAILED;
		return;
	}
	eraser->done_sectors += sectors;
	device->drive.progress = mul_u64_u64_div_u64(eraser->done_sectors, U16_MAX,
						     eraser->sectors);
}

/* If a success cannot be stored it becomes a failure, which the job never refuses. */
static void end_erase(struct hpa_device *device, struct hpa_sender *sender)
{
	struct hpa_eraser *eraser = &device->eraser;
	struct hpa_drive next = device->drive;
	enum hpa_reason reason;

	hpa_end_erase(&next, !eraser->failure);
	eraser->result = eraser->failure;
	reason = hpa_run_job(device, &next, HPA_PORT_KEEP, sender);
	if (reason) {
		eraser->failure = reason;
		eraser->result = HPA_ERASE_CUT;
	} else if (eraser->result) {
		device->last_reason = eraser->result;
	}
	memzero_explicit(&next, sizeof(next));
}

static bool has_no_job(const struct hpa_device *device)
{
	return device->suspended || !device->job.users;
}

/* A read-only table leaves the erase for a later one. */
static bool take_turn(struct hpa_device *device, struct hpa_sender *sender)
{
	hpa_wait_locked(device, sender, has_no_job);
	return !device->suspended && hpa_is_erasing(&device->drive) &&
	       !device->drive.spec.read_only;
}

static void work_on_erase(struct work_struct *work)
{
	struct hpa_device *device = container_of(work, struct hpa_device, eraser.work);
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT, .is_eraser = true };
	struct hpa_eraser *eraser = &device->eraser;
	unsigned int noio = memalloc_noio_save();

	spin_lock(&device->lock);
	while (take_turn(device, &sender)) {
		if (!eraser->failure && eraser->done_sectors < eraser->sectors)
			write_piece(device);
		else
			end_erase(device, &sender);
	}
	eraser->awake = false;
	spin_unlock(&device->lock);
	wake_up_all(&device->wait);
	memalloc_noio_restore(noio);
	hpa_put_busy(device);
}

void hpa_init_eraser(struct hpa_eraser *eraser)
{
	INIT_WORK(&eraser->work, work_on_erase);
}

void hpa_plan_erase(struct hpa_device *device, const struct hpa_drive *drive)
{
	struct hpa_eraser *eraser = &device->eraser;

	eraser->sectors = hpa_blocks_to_erase(drive) << drive->spec.block_shift;
	eraser->done_sectors = 0;
	eraser->failure = HPA_OK;
	eraser->result = HPA_ERASE_CUT;
}

/* Not on the queue of the jobs, which many erases could fill while they wait for one. */
void hpa_wake_eraser(struct hpa_device *device)
{
	if (device->eraser.awake)
		return;
	device->eraser.awake = true;
	atomic_inc(&device->busy);
	queue_work(system_long_wq, &device->eraser.work);
}

static bool has_ended(const struct hpa_device *device)
{
	return !device->eraser.awake && !hpa_is_erasing(&device->drive);
}

static bool node_may_leave(const struct hpa_device *device)
{
	return has_ended(device) || device->suspended;
}

static bool port_may_leave(const struct hpa_device *device)
{
	return has_ended(device) || device->port->cut;
}

enum hpa_reason hpa_await_erase(struct hpa_device *device, struct hpa_sender *sender)
{
	enum hpa_reason left;

	left = hpa_wait_locked(device, sender, sender->by_port ? port_may_leave : node_may_leave);
	if (has_ended(device))
		return device->eraser.result;
	return left ?: sender->by_port ? HPA_UNPLUGGED : HPA_SUSPENDED;
}
