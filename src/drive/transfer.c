// SPDX-License-Identifier: GPL-2.0-only
/* The I/O of a command. */

#include <linux/highmem.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "ata/commands.h"
#include "drive/part.h"
#include "drive/transfer.h"

enum hpa_reason hpa_accept_transfer(struct hpa_device *device, struct hpa_command *cmd,
				    struct hpa_transfer *transfer)
{
	enum hpa_reason reason = HPA_OK;

	if (hpa_io_writes(cmd->io.op) && hpa_is_read_only(device->live))
		return HPA_READ_ONLY;
	hpa_wake_for(&device->drive, cmd->io.op);
	if (unlikely(device->checker || cmd->io.op == HPA_IO_MARK_BAD))
		reason = hpa_ask_parts(check_io, device, cmd);
	if (reason)
		return reason;

	transfer->table = device->live;
	transfer->io = cmd->io;
	transfer->map = hpa_get_map(&device->maps);
	atomic_inc(&device->busy);
	return HPA_OK;
}

enum hpa_reason hpa_end_transfer(struct hpa_transfer *transfer, int error)
{
	bool reads = transfer->io.op == HPA_IO_READ || transfer->io.op == HPA_IO_VERIFY;

	hpa_put_map(transfer->map);
	if (error)
		return reads ? HPA_READ_FAILED : HPA_WRITE_FAILED;
	return transfer->io.failure;
}

static blk_opf_t opf_of(const struct hpa_transfer *transfer)
{
	if (!hpa_io_writes(transfer->io.op))
		return REQ_OP_READ;
	return REQ_OP_WRITE | REQ_SYNC | REQ_IDLE |
	       (transfer->io.op == HPA_IO_WRITE_FUA ? REQ_FUA : 0) |
	       (transfer->table->page_writes ? REQ_NOMERGE : 0);
}

bool hpa_is_direct(const struct hpa_transfer *transfer)
{
	struct block_device *bdev = transfer->table->bdev;
	unsigned int mask = (bdev_logical_block_size(bdev) - 1) | bdev_dma_alignment(bdev);

	/* Nothing keeps the host from changing a page while it is being written. */
	if (hpa_io_writes(transfer->io.op) && bdev_stable_writes(bdev))
		return false;
	return hpa_io_is_read_or_write(transfer->io.op) && !(transfer->alignment & mask);
}

void hpa_init_direct_bio(struct hpa_transfer *transfer, struct bio *bio, struct hpa_extent extent)
{
	/* It fails only for data that has integrity or encryption attached. */
	WARN_ON_ONCE(bio_init_clone(transfer->table->bdev, bio, &transfer->data, GFP_NOIO));
	bio->bi_opf = opf_of(transfer);
	bio->bi_iter.bi_sector = transfer->table->start_sector + extent.sector;
	bio->bi_iter.bi_size = extent.sectors << SECTOR_SHIFT;
	bio_advance(&transfer->data, bio->bi_iter.bi_size);
}

void hpa_copy_data(struct hpa_transfer *transfer, u8 *buffer, u32 bytes)
{
	struct bvec_iter iter, start = transfer->data.bi_iter;
	struct bio_vec vec;

	start.bi_size = bytes;
	__bio_for_each_segment(vec, &transfer->data, iter, start) {
		if (transfer->io.op == HPA_IO_READ)
			memcpy_to_bvec(&vec, buffer);
		else
			memcpy_from_bvec(buffer, &vec);
		buffer += vec.bv_len;
	}
	bio_advance(&transfer->data, bytes);
}

int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes)
{
	bool vmapped = is_vmalloc_addr(data);
	u32 done = 0;
	int r = 0;

	if (vmapped)
		flush_kernel_vmap_range(data, bytes);
	while (done < bytes && !r) {
		unsigned int vecs = bio_max_segs(DIV_ROUND_UP(bytes - done, PAGE_SIZE) + 1);
		struct bio *bio = bio_alloc(bdev, vecs, opf, GFP_NOIO);

		bio->bi_iter.bi_sector = sector + (done >> SECTOR_SHIFT);
		while (done < bytes) {
			u32 offset = offset_in_page(data + done);
			u32 len = min_t(u32, bytes - done, PAGE_SIZE - offset);
			struct page *page = vmapped ? vmalloc_to_page(data + done) :
						      virt_to_page(data + done);

			if (!bio_add_page(bio, page, len, offset))
				break;
			done += len;
		}
		r = submit_bio_wait(bio);
		bio_put(bio);
	}
	if (vmapped)
		invalidate_kernel_vmap_range(data, bytes);
	return r;
}

static int send_direct(struct hpa_transfer *transfer, struct hpa_extent piece)
{
	struct bio bio;
	int r;

	hpa_init_direct_bio(transfer, &bio, piece);
	r = submit_bio_wait(&bio);
	bio_uninit(&bio);
	return r;
}

static int send_buffered(struct hpa_transfer *transfer, struct hpa_extent piece, u8 *buffer)
{
	const struct hpa_table *table = transfer->table;
	u32 bytes = piece.sectors << SECTOR_SHIFT;
	int r;

	if (hpa_io_writes(transfer->io.op))
		hpa_copy_data(transfer, buffer, bytes);
	r = hpa_sync_io(table->bdev, opf_of(transfer), table->start_sector + piece.sector,
			buffer, bytes);
	if (!r && transfer->io.op == HPA_IO_READ)
		hpa_copy_data(transfer, buffer, bytes);
	return r;
}

static int send_extent(struct hpa_transfer *transfer, struct hpa_extent rest, u8 *buffer)
{
	const struct hpa_table *table = transfer->table;
	int r = 0;

	while (rest.sectors && !r) {
		struct hpa_extent piece = rest;

		if (hpa_io_writes(transfer->io.op))
			piece.sectors = hpa_write_sectors(table, rest.sector, rest.sectors);
		if (buffer)
			piece.sectors = min_t(u32, piece.sectors, HPA_BUFFER_BYTES >> SECTOR_SHIFT);
		r = buffer ? send_buffered(transfer, piece, buffer) : send_direct(transfer, piece);
		rest.sector += piece.sectors;
		rest.sectors -= piece.sectors;
	}
	return r;
}

static int send_data(struct hpa_transfer *transfer, u8 *spare)
{
	const struct hpa_extent *extents = transfer->io.extents;
	u32 bytes = min_t(u32, hpa_io_sectors(&transfer->io) << SECTOR_SHIFT, HPA_BUFFER_BYTES);
	u8 *buffer = NULL;
	int r;

	if (!hpa_is_direct(transfer)) {
		/* A power of two is aligned. */
		buffer = spare ?: kvmalloc(roundup_pow_of_two(bytes), GFP_KERNEL | __GFP_NOWARN);
		if (!buffer)
			return -ENOMEM;
		/* Some drivers end a read without filling it. */
		memset(buffer, 0, bytes);
	}
	r = send_extent(transfer, extents[0], buffer) ?: send_extent(transfer, extents[1], buffer);
	if (!r && transfer->io.heals)
		hpa_tell_parts(written, transfer->table->device, &transfer->io);
	if (!spare)
		kvfree(buffer);
	return r;
}

int hpa_run_transfer(struct hpa_transfer *transfer, u8 *buffer)
{
	unsigned int noio = memalloc_noio_save();
	int r;

	if (transfer->io.op == HPA_IO_FLUSH)
		r = blkdev_issue_flush(transfer->table->bdev);
	else if (transfer->io.op == HPA_IO_TRIM)
		r = hpa_ask_parts(trim, transfer);
	else
		r = send_data(transfer, buffer);
	memalloc_noio_restore(noio);
	return r;
}
