// SPDX-License-Identifier: GPL-2.0-only
/* Emptying the page cache of a disk whose I/O is held back. */

#include <linux/delay.h>

#include "drive/cache-compat.h"
#include "sata/port/forget.h"

#define LOCK_GRACE	HZ

/* One that is up to date is not being read, so its lock is only held for a moment. */
static bool lock_unless_in_io(struct folio *folio)
{
	unsigned long end = jiffies + LOCK_GRACE;

	while (!folio_trylock(folio)) {
		if (!folio_test_uptodate(folio) || folio_test_writeback(folio) ||
		    time_after(jiffies, end))
			return false;
		usleep_range(100, 200);
	}
	return true;
}

/* To invalidate them would wait for their locks. */
static void outdate_buffers(struct folio *folio)
{
	struct buffer_head *head = folio_buffers(folio), *bh;

	for (bh = head; bh; bh = bh->b_this_page == head ? NULL : bh->b_this_page) {
		clear_buffer_dirty(bh);
		clear_buffer_uptodate(bh);
	}
}

/* Somebody may have a reference, so it is left in place, to be read again. */
static void empty(struct address_space *mapping, struct folio *folio)
{
	if (folio->mapping != mapping || folio_test_writeback(folio))
		return;
	if (folio_mapped(folio))
		unmap_mapping_range(mapping, folio_pos(folio), folio_size(folio), false);
	if (HPA_CACHE_HAS_BUFFERS)
		outdate_buffers(folio);
	else
		mapping->a_ops->invalidate_folio(folio, 0, folio_size(folio));
	folio_cancel_dirty(folio);
	folio_clear_uptodate(folio);
}

void hpa_forget_cache(struct block_device *bdev)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	struct folio_batch batch;
	pgoff_t index = 0;
	unsigned int i;

	folio_batch_init(&batch);
	while (filemap_get_folios(mapping, &index, ULONG_MAX, &batch)) {
		for (i = 0; i < folio_batch_count(&batch); i++) {
			if (!lock_unless_in_io(batch.folios[i]))
				continue;
			empty(mapping, batch.folios[i]);
			folio_unlock(batch.folios[i]);
		}
		folio_batch_release(&batch);
		cond_resched();
	}
	invalidate_bdev(bdev);
}
