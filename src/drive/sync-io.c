// SPDX-License-Identifier: GPL-2.0-only
/* I/O that the caller waits for. */

#include <linux/blkdev.h>
#include <linux/highmem.h>
#include <linux/vmalloc.h>

#include "drive/sync-io.h"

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
