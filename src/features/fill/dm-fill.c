// SPDX-License-Identifier: GPL-2.0-only
/* Writing a pattern, for an erase and for TRIM. */

#include "features/fill/dm-fill.h"

static int write_page_repeatedly(const struct hpa_table *table, sector_t sector, sector_t sectors,
				 struct page *page)
{
	blk_opf_t opf = REQ_OP_WRITE | (table->page_writes ? REQ_NOMERGE : 0);
	struct bio *bio = NULL;
	int r;

	while (sectors) {
		unsigned int vecs = table->page_writes ? 1 : BIO_MAX_VECS;

		bio = blk_next_bio(bio, table->bdev, vecs, opf, GFP_NOIO);
		bio->bi_iter.bi_sector = table->start_sector + sector;
		while (sectors && vecs--) {
			unsigned int some = min_t(sector_t, PAGE_SECTORS,
						  hpa_write_sectors(table, sector, sectors));

			__bio_add_page(bio, page, some << SECTOR_SHIFT, 0);
			sector += some;
			sectors -= some;
		}
		cond_resched();
	}
	r = submit_bio_wait(bio);
	bio_put(bio);
	return r;
}

int hpa_sync_fill(const struct hpa_table *table, sector_t sector, sector_t sectors, u32 pattern)
{
	struct block_device *bdev = table->bdev;
	struct page *page;
	int r;

	/* The block layer would only warn. */
	if (bdev_read_only(bdev))
		return -EROFS;
	if (!pattern) {
		r = blkdev_issue_zeroout(bdev, table->start_sector + sector, sectors, GFP_NOIO,
					 table->page_writes ? BLKDEV_ZERO_NOFALLBACK : 0);
		if (r != -EOPNOTSUPP || !table->page_writes)
			return r;
	}

	page = alloc_page(GFP_NOIO | __GFP_NOFAIL);
	memset32(page_address(page), (__force u32)cpu_to_le32(pattern), PAGE_SIZE / sizeof(u32));
	r = write_page_repeatedly(table, sector, sectors, page);
	__free_page(page);
	return r;
}
