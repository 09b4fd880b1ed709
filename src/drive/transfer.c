// SPDX-License-Identifier: GPL-2.0-only
/* The I/O of a command. */

#include <linux/blk-mq.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "cache/direct-io.h"
#include "drive/sync-io.h"
#include "drive/transfer.h"

/* For VERIFY, and for data that cannot be used where it is */
#define BOUNCE_BYTES	SZ_128K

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

static void queue_transfer(struct hpa_transfer *transfer)
{
	queue_work(transfer->path ? transfer->path->queue : hpa_workqueue, &transfer->work);
}

static blk_opf_t opf_of(const struct hpa_transfer *transfer)
{
	if (transfer->io.op == HPA_IO_WRITE_FUA)
		return REQ_OP_WRITE | REQ_SYNC | REQ_IDLE | REQ_FUA;
	return transfer->io.op == HPA_IO_WRITE ? REQ_OP_WRITE | REQ_SYNC | REQ_IDLE : REQ_OP_READ;
}

static struct block_device *backing(const struct hpa_transfer *transfer)
{
	return transfer->table->dev->bdev;
}

static void finish(struct hpa_transfer *transfer, bool failed)
{
	bool reads = transfer->io.op == HPA_IO_READ || transfer->io.op == HPA_IO_VERIFY;

	if (failed)
		transfer->reason = reads ? HPA_READ_FAILED : HPA_WRITE_FAILED;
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
	return hpa_io_moves_data(transfer->io.op) && !(iov_iter_alignment(&transfer->pages) & mask);
}

/* A bio that takes the next @bytes of @pages, and borrows their list as a clone does */
static struct bio *make_bio(const struct hpa_transfer *transfer, struct iov_iter *pages,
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
	bio = make_bio(transfer, &transfer->pages, sector, bytes, GFP_NOIO);
	r = submit_bio_wait(bio);
	bio_put(bio);
	return r ?: bytes;
}

/* Between @bounce and the host's pages, if the host is still waiting */
static int copy(struct hpa_transfer *transfer, u8 *bounce, u32 bytes)
{
	int r = 0;

	mutex_lock(&transfer->copy_lock);
	if (transfer->stop)
		r = -ECANCELED;
	else if (op_is_write(opf_of(transfer)))
		r = copy_from_iter_full(bounce, bytes, &transfer->pages) ? 0 : -EFAULT;
	else if (transfer->io.op == HPA_IO_READ)
		r = copy_to_iter(bounce, bytes, &transfer->pages) == bytes ? 0 : -EFAULT;
	mutex_unlock(&transfer->copy_lock);
	return r;
}

static int send_bounced(struct hpa_transfer *transfer, sector_t sector, u32 bytes, u8 *bounce)
{
	blk_opf_t opf = opf_of(transfer);
	int r;

	bytes = min_t(u32, bytes, BOUNCE_BYTES);
	r = op_is_write(opf) ? copy(transfer, bounce, bytes) : 0;
	if (!r)
		r = hpa_sync_io(backing(transfer), opf, transfer->table->start_sector + sector,
				bounce, bytes);
	if (!r && !op_is_write(opf))
		r = copy(transfer, bounce, bytes);
	return r ?: bytes;
}

static int send_extent(struct hpa_transfer *transfer, struct hpa_extent extent, u8 *bounce)
{
	while (extent.sectors) {
		u32 bytes = extent.sectors << SECTOR_SHIFT;
		int r;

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

static u32 sectors_of(const struct hpa_transfer *transfer)
{
	return transfer->io.extents[0].sectors + transfer->io.extents[1].sectors;
}

static u32 bytes_of(const struct hpa_transfer *transfer)
{
	return sectors_of(transfer) << SECTOR_SHIFT;
}

/* The buffer is zeroed, since some drivers complete a read without filling it. */
static int send_through_buffer(struct hpa_transfer *transfer)
{
	/* A power of two, to be aligned */
	u32 bytes = roundup_pow_of_two(min_t(u32, bytes_of(transfer), BOUNCE_BYTES));
	struct hpa_io_path *path = transfer->path;
	u8 *bounce = kvzalloc(bytes, GFP_KERNEL | (path ? __GFP_NORETRY | __GFP_NOWARN : 0));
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

static bool is_cached(const struct hpa_transfer *transfer)
{
	return transfer->path &&
	       hpa_is_cached(transfer->path->cached, transfer->io.host_sector, sectors_of(transfer));
}

static int send_data(struct hpa_transfer *transfer)
{
	sector_t sector = transfer->io.host_sector;
	struct hpa_io_path *path = transfer->path;
	int r;

	if (path)
		hpa_write_cached(path->cached, sector, sectors_of(transfer));
	r = transfer->direct ? send_extents(transfer, NULL) : send_through_buffer(transfer);
	if (path && op_is_write(opf_of(transfer)))
		hpa_drop_cached(path->cached, sector, sectors_of(transfer));
	return r;
}

static void work_on_transfer(struct work_struct *work)
{
	struct hpa_transfer *transfer = container_of(work, struct hpa_transfer, work);
	unsigned int noio = memalloc_noio_save();
	int r = transfer->io.op == HPA_IO_FLUSH ? blkdev_issue_flush(backing(transfer)) :
						  send_data(transfer);

	memalloc_noio_restore(noio);
	finish(transfer, r);
}

static void end_bio(struct bio *bio)
{
	struct hpa_transfer *transfer = bio->bi_private;
	blk_status_t status = bio->bi_status;

	bio_put(bio);
	if (status == BLK_STS_AGAIN)
		queue_transfer(transfer);
	else
		finish(transfer, status);
}

/*
 * Submitting to a stalled device can block, hence REQ_NOWAIT. It is only for request
 * queues, since some stacking drivers take a refused part for a failed disk, and only
 * for those whose driver never sleeps. Such a bio is refused if it would have to be
 * split. Return the most bytes that are likely to pass in one, or 0.
 */
static u32 nowait_bytes(struct block_device *bdev)
{
	struct request_queue *q = bdev_get_queue(bdev);

	if (!queue_is_mq(q) || !bdev_nowait(bdev) || (q->tag_set->flags & BLK_MQ_F_BLOCKING))
		return 0;
	return min_t(u32, queue_max_sectors(q) / PAGE_SECTORS, queue_max_segments(q) - 1) *
	       PAGE_SIZE;
}

/* Nothing can take a bio back, but the driver of a real disk times it out. */
bool hpa_may_lend_pages(struct block_device *bdev)
{
	return nowait_bytes(bdev) && bdev_get_queue(bdev)->mq_ops->timeout &&
	       !bdev_stable_writes(bdev);
}

/* If any part has to wait after all, the worker does the whole again. */
static void submit_nowait(struct hpa_transfer *transfer, u32 most_bytes)
{
	sector_t sector = transfer->io.extents[0].sector;
	struct iov_iter pages = transfer->pages;
	struct bio *bio, *last = NULL;

	do {
		bio = make_bio(transfer, &pages, sector,
			       min_t(u32, iov_iter_count(&pages), most_bytes),
			       GFP_NOWAIT | __GFP_NOWARN);
		if (!bio)
			break;
		bio->bi_opf |= REQ_NOWAIT;
		sector += bio_sectors(bio);
		if (last) {
			bio_chain(last, bio);
			submit_bio(last);
		}
		last = bio;
	} while (iov_iter_count(&pages));

	if (!last) {
		queue_transfer(transfer);
		return;
	}
	last->bi_end_io = end_bio;
	last->bi_private = transfer;
	if (bio)
		submit_bio(last);
	else
		bio_wouldblock_error(last);
}

void hpa_start_transfer(struct hpa_transfer *transfer)
{
	u32 most_bytes = nowait_bytes(backing(transfer));

	INIT_WORK(&transfer->work, work_on_transfer);
	mutex_init(&transfer->copy_lock);
	transfer->reason = HPA_OK;
	transfer->stop = false;
	transfer->direct = is_direct(transfer);
	if (most_bytes && transfer->direct && !transfer->io.extents[1].sectors &&
	    !is_cached(transfer))
		submit_nowait(transfer, most_bytes);
	else
		queue_transfer(transfer);
}

void hpa_stop_transfer(struct hpa_transfer *transfer)
{
	mutex_lock(&transfer->copy_lock);
	WRITE_ONCE(transfer->stop, true);
	mutex_unlock(&transfer->copy_lock);
}

enum hpa_reason hpa_accept_transfer(struct hpa_device *device, const struct hpa_command *cmd,
				    struct hpa_transfer *transfer)
{
	transfer->table = device->live;
	transfer->io = cmd->io;
	if (op_is_write(opf_of(transfer)) && hpa_is_read_only(transfer->table))
		return HPA_READ_ONLY;

	iov_iter_truncate(&transfer->pages, cmd->done_bytes);
	transfer->map = hpa_get_map(&device->maps);
	atomic_inc(&device->busy);
	return HPA_OK;
}
