// SPDX-License-Identifier: GPL-2.0-only
/* Sending a transfer without a worker, where nothing has to wait. */

#include <linux/blk-mq.h>
#include <linux/slab.h>

#include "drive/transfer-steps.h"
#include "sata/port/direct-io.h"

static bool is_cached(const struct hpa_transfer *transfer)
{
	return transfer->path &&
	       hpa_is_cached(transfer->path->cached, transfer->io.host_sector,
			     sectors_of(transfer));
}

static void end_bio(struct bio *bio)
{
	struct hpa_transfer *transfer = bio->bi_private;
	blk_status_t status = bio->bi_status;
	bool failed = status;

	bio_put(bio);
	if (transfer->bounce) {
		if (!failed && transfer->io.op == HPA_IO_READ)
			failed = hpa_copy(transfer, &transfer->pages, transfer->bounce,
					  bytes_of(transfer));
		kfree(transfer->bounce);
	}

	/* A page that was cached during a write may be stale, and only the worker can drop it. */
	if (status == BLK_STS_AGAIN || (op_is_write(opf_of(transfer)) && is_cached(transfer)))
		hpa_queue_transfer(transfer);
	else
		hpa_finish_transfer(transfer, failed);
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

/* If any part has to wait after all, the worker does the whole again. */
static void submit_nowait(struct hpa_transfer *transfer, struct iov_iter pages, u32 most_bytes)
{
	sector_t sector = transfer->io.extents[0].sector;
	struct bio *bio, *last = NULL;

	do {
		bio = hpa_make_bio(transfer, &pages, sector,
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
		kfree(transfer->bounce);
		hpa_queue_transfer(transfer);
		return;
	}
	last->bi_end_io = end_bio;
	last->bi_private = transfer;
	if (bio)
		submit_bio(last);
	else
		bio_wouldblock_error(last);
}

/* For a transfer that fits one buffer. Return false if the worker has to do it. */
static bool submit_copy_nowait(struct hpa_transfer *transfer, u32 most_bytes)
{
	bool writes = op_is_write(opf_of(transfer));
	struct iov_iter pages = transfer->pages;
	u32 bytes = bytes_of(transfer);
	u8 *bounce;

	if (bytes > BOUNCE_BYTES)
		return false;
	bounce = kzalloc(bounce_bytes(transfer), GFP_NOWAIT | __GFP_NOWARN);
	if (!bounce || (writes && hpa_copy(transfer, &pages, bounce, bytes))) {
		kfree(bounce);
		return false;
	}

	transfer->bounce = bounce;
	transfer->bounce_vec = (struct bio_vec) {
		virt_to_page(bounce), bytes, offset_in_page(bounce),
	};
	iov_iter_bvec(&pages, writes ? WRITE : READ, &transfer->bounce_vec, 1, bytes);
	submit_nowait(transfer, pages, most_bytes);
	return true;
}

bool hpa_send_at_once(struct hpa_transfer *transfer)
{
	u32 most_bytes = nowait_bytes(backing(transfer));

	if (!most_bytes || !hpa_io_is_read_or_write(transfer->io.op) ||
	    transfer->io.extents[1].sectors || transfer->io.heals || writes_by_page(transfer) ||
	    is_cached(transfer))
		return false;
	if (!transfer->direct)
		return submit_copy_nowait(transfer, most_bytes);
	submit_nowait(transfer, transfer->pages, most_bytes);
	return true;
}

/*
 * Nothing can take a bio back. But the driver of a real disk times it out, and a disk in
 * memory ends it at once.
 */
bool hpa_may_lend_pages(struct block_device *bdev)
{
	bool times_out = nowait_bytes(bdev) && bdev_get_queue(bdev)->mq_ops->timeout;

	return (times_out || hpa_is_synchronous(bdev)) && !bdev_stable_writes(bdev);
}
