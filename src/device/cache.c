// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mapped device's page cache and size during a change of map (rules 20
 * and 21).
 *
 * A page is written back whole. One that was read under the old map and
 * dirtied under the new would therefore copy old sectors over unrelated ones.
 * Two changes can leave such a page: one that moves data, and one whose smaller
 * size may end inside a folio, because the cache holds zeroes for the rest of
 * it. These are fenced: buffered I/O waits while the pages are dropped and
 * the map is replaced. Any other change only adds or removes whole pages, and
 * buffered I/O waits for the resize alone.
 *
 * The lock order is that of blkdev_fallocate(): inode, invalidate, claim.
 */

#include <linux/pagemap.h>

#include "device/cache.h"
#include "device/compat.h"

/* Nothing keeps a program from dirtying a page through mmap while we write it. */
#define EVICT_TRIES	8

static loff_t to_offset(sector_t sectors)
{
	return (loff_t)sectors << SECTOR_SHIFT;
}

/* Where the part that both sizes include ends */
static loff_t edge(const struct hpa_switch *sw)
{
	return to_offset(min(sw->old_sectors, sw->new_sectors));
}

/* Write out and drop the pages that hold the bytes @first to @last. */
static enum hpa_reason evict(struct block_device *bdev, loff_t first, loff_t last)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	unsigned int i;

	for (i = 0; i < EVICT_TRIES; i++) {
		if (filemap_write_and_wait_range(mapping, first, last))
			return HPA_WRITEBACK_FAILED;
		if (!invalidate_inode_pages2_range(mapping, first >> PAGE_SHIFT,
						   last >> PAGE_SHIFT))
			return HPA_OK;
		/* Also lets go of buffers that only the per-CPU lists hold. */
		invalidate_bdev(bdev);
	}
	return HPA_IN_USE;
}

/* Drop the pages past @sectors, even dirty ones, unless they may be a file system's. */
static void drop_beyond(struct hpa_switch *sw, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);
	loff_t first = round_up(to_offset(sectors), PAGE_SIZE);

	if (!filemap_range_has_page(mapping, first, LLONG_MAX))
		return;

	if (!hpa_prepare_to_claim(sw->bdev, sw)) {
		truncate_inode_pages(mapping, first);
		bd_abort_claiming(sw->bdev, sw);
		return;
	}

	/* The holder may have buffers in hand, which truncation would take from it. */
	if (!hpa_is_mounted(sw->bdev))
		hpa_clean_buffers(sw->bdev, first);
	invalidate_inode_pages2_range(mapping, first >> PAGE_SHIFT, -1);
}

/*
 * Buffered I/O checks the size before it takes a lock, so I/O that began before
 * an earlier shrink can add a page past the end at any time: zeroes from
 * read-ahead, or a write that writeback skips. Such a page must not come into
 * range, and only under these locks does it stay dropped until the resize.
 */
static void lock_cache(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);

	/* The first stops buffered writes; the second, reads and faults that miss. */
	inode_lock(mapping->host);
	filemap_invalidate_lock(mapping);
	drop_beyond(sw, sw->old_sectors);
}

static void unlock_cache(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);

	filemap_invalidate_unlock(mapping);
	inode_unlock(mapping->host);
}

static void lift_fence(struct hpa_switch *sw)
{
	if (sw->moves)
		bd_abort_claiming(sw->bdev, sw);
	unlock_cache(sw);
}

static enum hpa_reason raise_fence(struct hpa_switch *sw)
{
	enum hpa_reason reason;

	lock_cache(sw);

	/* The claim both finds an exclusive holder and keeps a new one out. */
	if (sw->moves && hpa_prepare_to_claim(sw->bdev, sw)) {
		unlock_cache(sw);
		return HPA_IN_USE;
	}

	if (sw->moves)
		reason = evict(sw->bdev, 0, to_offset(sw->old_sectors) - 1);
	else
		reason = evict(sw->bdev, round_down(edge(sw), PAGE_SIZE), edge(sw));
	if (reason)
		lift_fence(sw);
	return reason;
}

enum hpa_reason hpa_switch_prepare(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);

	sw->fenced = sw->moves || !IS_ALIGNED(edge(sw), mapping_max_folio_size(mapping));

	/* A write during a table swap can dirty pages past the end, which cannot land. */
	drop_beyond(sw, sw->old_sectors);

	/* An earlier failure is not this command's. fsync() still reports it. */
	filemap_check_errors(mapping);

	if (!sw->moves) {
		hpa_sync_holder(sw->bdev);
		if (filemap_write_and_wait_range(mapping, 0, to_offset(sw->old_sectors) - 1))
			return HPA_WRITEBACK_FAILED;
	}
	return sw->fenced ? raise_fence(sw) : HPA_OK;
}

void hpa_switch_cancel(struct hpa_switch *sw)
{
	if (sw->fenced)
		lift_fence(sw);
}

void hpa_switch_begin(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);

	/* For a shrink too: a buffered write that spans it would set the inode's size back. */
	if (!sw->fenced)
		lock_cache(sw);

	/* The last chance for what was written meanwhile; its writer gets any error. */
	if (!sw->moves && sw->new_sectors < sw->old_sectors)
		filemap_write_and_wait_range(mapping, edge(sw), to_offset(sw->old_sectors) - 1);
}

void hpa_switch_resize(struct hpa_switch *sw)
{
	struct gendisk *disk = sw->bdev->bd_disk;

	/* With the size unchanged, udev still has other contents to look at. */
	if (!set_capacity_and_notify(disk, sw->new_sectors))
		disk_uevent(disk, KOBJ_CHANGE);

	if (!sw->moves)
		unlock_cache(sw);
}

void hpa_switch_end(struct hpa_switch *sw)
{
	if (sw->moves) {
		/* On older kernels buffered writes take no lock, and get through the fence. */
		invalidate_inode_pages2(hpa_bdev_mapping(sw->bdev));
		lift_fence(sw);
	}
	drop_beyond(sw, sw->new_sectors);
}
