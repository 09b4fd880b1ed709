// SPDX-License-Identifier: GPL-2.0-only
/* The I/O of a command. */

#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "drive/sync-io.h"
#include "drive/transfer-steps.h"
#include "features/health/dm-io.h"
#include "sata/port/direct-io.h"

int hpa_init_io_path(struct hpa_io_path *path, struct hpa_device *device)
{
	mutex_init(&path->spare_lock);
	path->cached = hpa_disk(device)->part0;
	path->spare = kvmalloc(BOUNCE_BYTES, GFP_KERNEL);
	path->queue = alloc_workqueue("hpa/%s", WQ_MEM_RECLAIM | HPA_WQ_PERCPU, 0,
				      dm_device_name(device->md));
	return path->spare && path->queue ? 0 : -ENOMEM;
}

void hpa_free_io_path(struct hpa_io_path *path)
{
	if (path->queue)
		destroy_workqueue(path->queue);
	kvfree(path->spare);
}

void hpa_queue_transfer(struct hpa_transfer *transfer)
{
	queue_work(transfer->path ? transfer->path->queue : hpa_workqueue, &transfer->work);
}

void hpa_finish_transfer(struct hpa_transfer *transfer, bool failed)
{
	bool reads = transfer->io.op == HPA_IO_READ || transfer->io.op == HPA_IO_VERIFY;

	if (failed)
		transfer->reason = reads ? HPA_READ_FAILED : HPA_WRITE_FAILED;
	else
		transfer->reason = transfer->io.failure;
	hpa_put_map(transfer->map);
	transfer->end(transfer);
}

/* Whether the backing device can use the host's pages as they are */
static bool is_direct(const struct hpa_transfer *transfer)
{
	struct block_device *bdev = backing(transfer);
	unsigned int mask = (bdev_logical_block_size(bdev) - 1) | bdev_dma_alignment(bdev);

	if (op_is_write(opf_of(transfer)) ? transfer->copy_writes : transfer->copy_reads)
		return false;
	return hpa_io_is_read_or_write(transfer->io.op) &&
	       !(iov_iter_alignment(&transfer->pages) & mask);
}

struct bio *hpa_make_bio(const struct hpa_transfer *transfer, struct iov_iter *pages,
			 sector_t sector, u32 bytes, gfp_t gfp)
{
	struct bio *bio = bio_alloc(backing(transfer), 0, opf_of(transfer), gfp);

	if (!bio)
		return NULL;
	bio_set_flag(bio, BIO_CLONED);
	bio->bi_io_vec = (struct bio_vec *)pages->bvec;
	bio->bi_vcnt = pages->nr_segs;
	bio->bi_iter.HPA_BVEC_OFFSET = pages->iov_offset;
	bio->bi_iter.bi_size = bytes;
	bio->bi_iter.bi_sector = transfer->table->start_sector + sector;
	iov_iter_advance(pages, bytes);
	return bio;
}

/* Each does all or the first part of @bytes at @sector, and returns how much, or an errno. */

static int send_direct(struct hpa_transfer *transfer, sector_t sector, u32 bytes)
{
	struct bio *bio;
	int r;

	if (READ_ONCE(transfer->stop))
		return -ECANCELED;
	bio = hpa_make_bio(transfer, &transfer->pages, sector, bytes, GFP_NOIO);
	r = submit_bio_wait(bio);
	bio_put(bio);
	return r ?: bytes;
}

int hpa_copy(struct hpa_transfer *transfer, struct iov_iter *pages, u8 *bounce, u32 bytes)
{
	unsigned long flags;
	int r = 0;

	spin_lock_irqsave(&transfer->copy_lock, flags);
	if (transfer->stop)
		r = -ECANCELED;
	else if (op_is_write(opf_of(transfer)))
		r = copy_from_iter_full(bounce, bytes, pages) ? 0 : -EFAULT;
	else if (transfer->io.op == HPA_IO_READ)
		r = copy_to_iter(bounce, bytes, pages) == bytes ? 0 : -EFAULT;
	spin_unlock_irqrestore(&transfer->copy_lock, flags);
	return r;
}

static int send_bounced(struct hpa_transfer *transfer, sector_t sector, u32 bytes, u8 *bounce)
{
	blk_opf_t opf = opf_of(transfer);
	int r;

	bytes = min_t(u32, bytes, BOUNCE_BYTES);
	r = op_is_write(opf) ? hpa_copy(transfer, &transfer->pages, bounce, bytes) : 0;
	if (!r)
		r = hpa_sync_io(backing(transfer), opf, transfer->table->start_sector + sector,
				bounce, bytes);
	if (!r && !op_is_write(opf))
		r = hpa_copy(transfer, &transfer->pages, bounce, bytes);
	return r ?: bytes;
}

static int send_extent(struct hpa_transfer *transfer, struct hpa_extent extent, u8 *bounce)
{
	while (extent.sectors) {
		u32 bytes = extent.sectors << SECTOR_SHIFT;
		int r;

		if (writes_by_page(transfer))
			bytes = hpa_write_sectors(transfer->table, extent.sector, extent.sectors) <<
				SECTOR_SHIFT;
		r = bounce ? send_bounced(transfer, extent.sector, bytes, bounce) :
			     send_direct(transfer, extent.sector, bytes);
		if (r < 0)
			return r;
		extent.sector += r >> SECTOR_SHIFT;
		extent.sectors -= r >> SECTOR_SHIFT;
	}
	return 0;
}

static int send_extents(struct hpa_transfer *transfer, u8 *bounce)
{
	return send_extent(transfer, transfer->io.extents[0], bounce) ?:
	       send_extent(transfer, transfer->io.extents[1], bounce);
}

static int send_through_buffer(struct hpa_transfer *transfer)
{
	struct hpa_io_path *path = transfer->path;
	gfp_t gfp = GFP_KERNEL | (path ? __GFP_NORETRY | __GFP_NOWARN : 0);
	u32 bytes = bounce_bytes(transfer);
	u8 *bounce = kvzalloc(bytes, gfp);
	int r = -ENOMEM;

	if (bounce) {
		r = send_extents(transfer, bounce);
		kvfree(bounce);
	} else if (path) {
		mutex_lock(&path->spare_lock);
		r = send_extents(transfer, memset(path->spare, 0, bytes));
		mutex_unlock(&path->spare_lock);
	}
	return r;
}

static int send_data(struct hpa_transfer *transfer)
{
	sector_t sector = transfer->io.host_sector;
	struct hpa_io_path *path = transfer->path;
	int r;

	if (path)
		hpa_write_cached(path->cached, sector, sectors_of(transfer));
	r = transfer->direct ? send_extents(transfer, NULL) : send_through_buffer(transfer);
	if (!r && transfer->io.heals)
		hpa_heal_written(transfer->table->device, transfer->io.extents, 2);
	if (path && op_is_write(opf_of(transfer)))
		hpa_drop_cached(path->cached, sector, sectors_of(transfer));
	return r;
}

static void work_on_transfer(struct work_struct *work)
{
	struct hpa_transfer *transfer = container_of(work, struct hpa_transfer, work);
	unsigned int noio = memalloc_noio_save();
	int r = 0;

	if (transfer->io.op == HPA_IO_FLUSH)
		r = blkdev_issue_flush(backing(transfer));
	else if (transfer->io.op == HPA_IO_TRIM)
		transfer->io.failure = hpa_send_trim(transfer);
	else
		r = send_data(transfer);
	memalloc_noio_restore(noio);
	hpa_finish_transfer(transfer, r);
}

void hpa_start_transfer(struct hpa_transfer *transfer)
{
	INIT_WORK(&transfer->work, work_on_transfer);
	spin_lock_init(&transfer->copy_lock);
	transfer->reason = HPA_OK;
	transfer->stop = false;
	transfer->bounce = NULL;
	transfer->direct = is_direct(transfer);
	if (!hpa_send_at_once(transfer))
		hpa_queue_transfer(transfer);
}

void hpa_stop_transfer(struct hpa_transfer *transfer)
{
	spin_lock_irq(&transfer->copy_lock);
	WRITE_ONCE(transfer->stop, true);
	spin_unlock_irq(&transfer->copy_lock);
}

enum hpa_reason hpa_accept_transfer(struct hpa_device *device, struct hpa_command *cmd,
				    struct hpa_transfer *transfer)
{
	enum hpa_reason reason;

	if (hpa_io_writes(cmd->io.op) && hpa_is_read_only(device->live))
		return HPA_READ_ONLY;
	reason = hpa_meet_medium(device, cmd, true);
	if (reason)
		return reason;

	transfer->table = device->live;
	transfer->io = cmd->io;
	iov_iter_truncate(&transfer->pages, cmd->done_bytes);
	transfer->map = hpa_get_map(&device->maps);
	atomic_inc(&device->busy);
	return HPA_OK;
}
