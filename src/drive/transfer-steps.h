/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two ways to send a transfer share: at once, and by a worker. */
#ifndef HPA_DRIVE_TRANSFER_STEPS_H
#define HPA_DRIVE_TRANSFER_STEPS_H

#include "drive/transfer.h"

/* For VERIFY, and for data that cannot be used where it is */
#define BOUNCE_BYTES	SZ_128K

static inline blk_opf_t opf_of(const struct hpa_transfer *transfer)
{
	if (!hpa_io_writes(transfer->io.op))
		return REQ_OP_READ;
	return REQ_OP_WRITE | REQ_SYNC | REQ_IDLE |
	       (transfer->io.op == HPA_IO_WRITE_FUA ? REQ_FUA : 0) |
	       (transfer->table->page_writes ? REQ_NOMERGE : 0);
}

static inline bool writes_by_page(const struct hpa_transfer *transfer)
{
	return opf_of(transfer) & REQ_NOMERGE;
}

static inline struct block_device *backing(const struct hpa_transfer *transfer)
{
	return transfer->table->dev->bdev;
}

static inline u32 sectors_of(const struct hpa_transfer *transfer)
{
	return transfer->io.extents[0].sectors + transfer->io.extents[1].sectors;
}

static inline u32 bytes_of(const struct hpa_transfer *transfer)
{
	return sectors_of(transfer) << SECTOR_SHIFT;
}

/* A power of two, to be aligned. A buffer is zeroed: some drivers end a read without filling it. */
static inline u32 bounce_bytes(const struct hpa_transfer *transfer)
{
	return roundup_pow_of_two(min_t(u32, bytes_of(transfer), BOUNCE_BYTES));
}

/* A bio that takes the next @bytes of @pages, and borrows their list as a clone does */
struct bio *hpa_make_bio(const struct hpa_transfer *transfer, struct iov_iter *pages,
			 sector_t sector, u32 bytes, gfp_t gfp);

/* Between @bounce and the next of the host's @pages. Fails if the host has stopped waiting. */
int hpa_copy(struct hpa_transfer *transfer, struct iov_iter *pages, u8 *bounce, u32 bytes);

/* Have the worker do all of it. */
void hpa_queue_transfer(struct hpa_transfer *transfer);

void hpa_finish_transfer(struct hpa_transfer *transfer, bool failed);

/* The worker's part of a TRIM */
enum hpa_reason hpa_send_trim(struct hpa_transfer *transfer);

/* Return false, with nothing done, if the transfer is one for the worker. */
bool hpa_send_at_once(struct hpa_transfer *transfer);

#endif
