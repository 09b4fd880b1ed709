// SPDX-License-Identifier: GPL-2.0-only
/* The I/O that a command does itself, and waits for. */

#include <linux/highmem.h>
#include <linux/vmalloc.h>

#include "device/io.h"

#define VERIFY_SECTORS	256

int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes)
{
	u32 done = 0;
	int r = 0;

	flush_kernel_vmap_range(data, bytes);
	while (done < bytes && !r) {
		struct bio *bio = bio_alloc(bdev, BIO_MAX_VECS, opf, GFP_NOIO);

		bio->bi_iter.bi_sector = sector + (done >> SECTOR_SHIFT);
		while (done < bytes) {
			u32 offset = offset_in_page(data + done);
			u32 len = min_t(u32, bytes - done, PAGE_SIZE - offset);

			if (!bio_add_page(bio, vmalloc_to_page(data + done), len, offset))
				break;
			done += len;
		}
		r = submit_bio_wait(bio);
		bio_put(bio);
	}
	invalidate_kernel_vmap_range(data, bytes);
	return r;
}

/* Read the sectors and throw them away. */
static int verify(struct block_device *bdev, sector_t sector, u32 sectors)
{
	u8 *scratch = vmalloc(VERIFY_SECTORS << SECTOR_SHIFT);
	int r = scratch ? 0 : -ENOMEM;
	u32 done;

	for (done = 0; done < sectors && !r; done += VERIFY_SECTORS)
		r = hpa_sync_io(bdev, REQ_OP_READ, sector + done, scratch,
				min_t(u32, sectors - done, VERIFY_SECTORS) << SECTOR_SHIFT);
	vfree(scratch);
	return r;
}

static int transfer(const struct hpa_table *table, enum hpa_io_op op,
		    const struct hpa_extent *extent, u8 *data)
{
	sector_t sector = table->start_sector + extent->sector;
	struct block_device *bdev = table->dev->bdev;
	u32 bytes = extent->sectors << SECTOR_SHIFT;

	switch (op) {
	case HPA_IO_VERIFY:
		return verify(bdev, sector, extent->sectors);
	case HPA_IO_WRITE:
		return hpa_sync_io(bdev, REQ_OP_WRITE | REQ_SYNC, sector, data, bytes);
	case HPA_IO_WRITE_FUA:
		return hpa_sync_io(bdev, REQ_OP_WRITE | REQ_SYNC | REQ_FUA, sector, data, bytes);
	default:
		return hpa_sync_io(bdev, REQ_OP_READ, sector, data, bytes);
	}
}

/* "blockdev --setro" counts too, on the mapped device or the backing one. */
static bool is_read_only(const struct hpa_table *table)
{
	return table->drive.spec.read_only || bdev_read_only(hpa_disk(table->device)->part0) ||
	       bdev_read_only(table->dev->bdev);
}

enum hpa_reason hpa_do_io(const struct hpa_table *table, const struct hpa_command *cmd)
{
	const struct hpa_io *io = &cmd->io;
	bool writes = io->op == HPA_IO_WRITE || io->op == HPA_IO_WRITE_FUA;
	u32 first_bytes = io->extents[0].sectors << SECTOR_SHIFT;
	int r;

	if (io->op == HPA_IO_NONE)
		return HPA_OK;
	if (io->op == HPA_IO_FLUSH)
		return blkdev_issue_flush(table->dev->bdev) ? HPA_WRITE_FAILED : HPA_OK;

	if (writes && is_read_only(table))
		return HPA_READ_ONLY;

	r = transfer(table, io->op, &io->extents[0], cmd->data);
	if (!r && io->extents[1].sectors)
		r = transfer(table, io->op, &io->extents[1], cmd->data + first_bytes);
	return !r ? HPA_OK : writes ? HPA_WRITE_FAILED : HPA_READ_FAILED;
}
