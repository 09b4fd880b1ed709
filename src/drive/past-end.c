// SPDX-License-Identifier: GPL-2.0-only
/* Cached pages past the end of the mapped device. */

#include "drive/cache-compat.h"
#include "drive/past-end.h"

static pgoff_t first_page_beyond(sector_t sectors)
{
	return DIV_ROUND_UP_SECTOR_T(sectors, PAGE_SECTORS);
}

/* The folio need not be locked. */
static bool has_dirty_buffer(struct address_space *mapping, struct folio *folio)
{
	struct buffer_head *head, *bh;
	bool dirty = false;

	spin_lock(hpa_buffers_lock(mapping));
	head = HPA_CACHE_HAS_BUFFERS ? folio_buffers(folio) : NULL;
	for (bh = head; bh; bh = bh->b_this_page == head ? NULL : bh->b_this_page)
		dirty |= buffer_dirty(bh);
	spin_unlock(hpa_buffers_lock(mapping));
	return dirty;
}

static bool has_unwritten_beyond(struct block_device *bdev, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	pgoff_t index = first_page_beyond(sectors);
	struct folio_batch batch;
	bool found = false;
	unsigned int i;

	folio_batch_init(&batch);
	while (!found && filemap_get_folios(mapping, &index, ULONG_MAX, &batch)) {
		for (i = 0; i < folio_batch_count(&batch); i++)
			found |= has_dirty_buffer(mapping, batch.folios[i]) ||
				 folio_test_dirty(batch.folios[i]);
		folio_batch_release(&batch);
		cond_resched();
	}
	return found;
}

void hpa_report_beyond(struct block_device *bdev, sector_t sectors)
{
	errseq_t *errors = &hpa_bdev_mapping(bdev)->wb_err, seen = 0;

	if (!has_unwritten_beyond(bdev, sectors))
		return;

	/* The errno of a write past the end, for each file that is open now and no later one */
	errseq_set(errors, -ENOSPC);
	errseq_check_and_advance(errors, &seen);
}

void hpa_drop_beyond(struct block_device *bdev, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	pgoff_t index = first_page_beyond(sectors);
	loff_t first = (loff_t)index << PAGE_SHIFT;

	if (!filemap_range_has_page(mapping, first, LLONG_MAX))
		return;
	hpa_report_beyond(bdev, sectors);

	if (!hpa_prepare_to_claim(bdev, &index)) {
		truncate_inode_pages(mapping, first);
		bd_abort_claiming(bdev, &index);
		return;
	}

	/* The holder may have buffers in hand, which truncation would take from it. */
	hpa_clean_buffers(bdev, first);
	invalidate_inode_pages2_range(mapping, index, -1);
}
