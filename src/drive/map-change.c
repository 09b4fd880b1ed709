// SPDX-License-Identifier: GPL-2.0-only
/*
 * The mapped device's page cache and size during a change of map (rules 20
 * and 21).
 *
 * A page is written back whole. One that was read under the old map and
 * dirtied under the new would therefore copy old sectors over unrelated ones.
 * Two changes can leave such a page: one that moves data, and one whose smaller
 * size may end inside a folio, because the cache holds zeroes for the rest of
 * it. Those pages are dropped while buffered I/O waits. Any other change only
 * adds or removes whole pages.
 *
 * The lock order is that of blkdev_fallocate() and of an open: inode,
 * invalidate, claim, open_mutex.
 */

#include <linux/delay.h>
#include <linux/pagemap.h>

#include "drive/compat.h"
#include "drive/map-change.h"

/* Nothing keeps a program from dirtying a page through mmap while we write it. */
#define EVICT_TRIES	8

#define LATE_WRITE_GRACE	(HZ / 20)

/* udev opens a device for a moment after each change. */
#define UDEV_GRACE		(2 * HZ)
#define UDEV_POLL_MS		10

static loff_t to_offset(sector_t sectors)
{
	return (loff_t)sectors << SECTOR_SHIFT;
}

/* Where the part that both sizes include ends */
static loff_t edge(const struct hpa_switch *sw)
{
	return to_offset(min(sw->old_sectors, sw->new_sectors));
}

/* Whether @end lies inside even the smallest folio that the cache can make there */
static bool cuts_any_folio(struct block_device *bdev, loff_t end)
{
	return !IS_ALIGNED(end, max_t(unsigned int, PAGE_SIZE, block_size(bdev)));
}

/* Whether a folio has, or would have, bytes on both sides of @end. The cache is locked. */
static bool cuts_folio(struct block_device *bdev, loff_t end)
{
	struct folio *folio;
	bool cuts;

	if (cuts_any_folio(bdev, end))
		return true;

	folio = filemap_get_folio(hpa_bdev_mapping(bdev), end >> PAGE_SHIFT);
	if (IS_ERR_OR_NULL(folio))
		return false;
	cuts = folio_pos(folio) < end;
	folio_put(folio);
	return cuts;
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

/* The errno of a write past the end, for each file that is open now and no later one */
static void report_lost_write(struct address_space *mapping)
{
	errseq_t seen = 0;

	errseq_set(&mapping->wb_err, -ENOSPC);
	errseq_check_and_advance(&mapping->wb_err, &seen);
}

/*
 * Buffered I/O checks the size before it takes a lock, so I/O that began before a shrink can
 * add a page past the end at any time: zeroes from read-ahead, or a write that writeback skips
 * without an error. Only the page of such a write cannot be invalidated.
 */
static void drop_beyond(struct block_device *bdev, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	pgoff_t first = DIV_ROUND_UP_SECTOR_T(sectors, PAGE_SECTORS);

	if (!invalidate_inode_pages2_range(mapping, first, -1))
		return;
	report_lost_write(mapping);
	truncate_inode_pages(mapping, (loff_t)first << PAGE_SHIFT);
}

/* Only under these locks does a page past the end stay dropped until the resize. */
static void lock_cache(struct block_device *bdev, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);

	/* The first stops buffered writes; the second, reads and faults that miss. */
	inode_lock(mapping->host);
	filemap_invalidate_lock(mapping);
	drop_beyond(bdev, sectors);
}

static void unlock_cache(struct block_device *bdev)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);

	filemap_invalidate_unlock(mapping);
	inode_unlock(mapping->host);
}

/*
 * Some writes take neither lock: buffered ones on older kernels, and direct ones that
 * fall back to the cache. Until the resize they would read the last page with zeroes
 * past the old end. Keep an empty folio locked in its place, for them to wait on.
 */
static enum hpa_reason block_last_page(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);
	loff_t end = to_offset(sw->old_sectors);
	struct folio *folio;

	if (sw->new_sectors <= sw->old_sectors || !cuts_any_folio(sw->bdev, end))
		return HPA_OK;

	folio = __filemap_get_folio(mapping, end >> PAGE_SHIFT, FGP_LOCK | FGP_CREAT,
				    mapping_gfp_mask(mapping) | __GFP_NOFAIL);
	if (IS_ERR_OR_NULL(folio))
		return HPA_IN_USE;
	sw->blocker = folio;
	return folio_test_uptodate(folio) || folio_test_private(folio) ? HPA_IN_USE : HPA_OK;
}

static void unblock_last_page(struct hpa_switch *sw)
{
	if (!sw->blocker)
		return;
	folio_unlock(sw->blocker);
	folio_put(sw->blocker);
}

static bool shrinks(const struct hpa_switch *sw)
{
	return sw->new_sectors < sw->old_sectors;
}

/* Rule 21. The claim both finds a holder and keeps a new one out. */
static bool needs_claim(const struct hpa_switch *sw)
{
	return sw->moves || shrinks(sw);
}

static void end_claim(struct hpa_switch *sw)
{
	if (needs_claim(sw))
		bd_abort_claiming(sw->bdev, sw->holder);
}

static bool is_open_elsewhere(const struct hpa_switch *sw)
{
	return sw->exclusive && disk_openers(sw->bdev->bd_disk) > sw->own_opens;
}

/* On success nobody can open the device. */
static enum hpa_reason prepare_move(struct hpa_switch *sw)
{
	struct gendisk *disk = sw->bdev->bd_disk;
	enum hpa_reason reason;

	if (is_open_elsewhere(sw))
		return HPA_OPEN_ELSEWHERE;
	reason = evict(sw->bdev, 0, to_offset(sw->old_sectors) - 1);
	if (reason)
		return reason;

	mutex_lock(&disk->open_mutex);
	if (!is_open_elsewhere(sw))
		return HPA_OK;
	mutex_unlock(&disk->open_mutex);
	return HPA_OPEN_ELSEWHERE;
}

static enum hpa_reason prepare_resize(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);

	/* What was written since the first pass, and is about to be hidden */
	if (shrinks(sw) &&
	    filemap_write_and_wait_range(mapping, edge(sw), to_offset(sw->old_sectors) - 1))
		return HPA_WRITEBACK_FAILED;

	if (sw->new_sectors == sw->old_sectors || !cuts_folio(sw->bdev, edge(sw)))
		return HPA_OK;
	return evict(sw->bdev, round_down(edge(sw), PAGE_SIZE), edge(sw));
}

/* What was written while the map was closed fails, as fsync() tells, and must not stay. */
static void drop_refused(struct block_device *bdev)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);

	filemap_write_and_wait(mapping);
	invalidate_bdev(bdev);
	invalidate_inode_pages2(mapping);
}

/* With the cache locked */
static enum hpa_reason claim_and_prepare(struct hpa_switch *sw)
{
	enum hpa_reason reason;

	if (sw->was_closed)
		drop_refused(sw->bdev);
	if (needs_claim(sw) && hpa_prepare_to_claim(sw->bdev, sw->holder))
		return HPA_IN_USE;
	reason = sw->moves ? prepare_move(sw) : prepare_resize(sw);
	if (reason)
		end_claim(sw);
	return reason;
}

/* With the cache unlocked, so that the other opener can finish its reads */
static bool await_others(const struct hpa_switch *sw, unsigned long deadline)
{
	do {
		if (time_after(jiffies, deadline))
			return false;
		msleep(UDEV_POLL_MS);
	} while (is_open_elsewhere(sw));
	return true;
}

enum hpa_reason hpa_switch_prepare(struct hpa_switch *sw)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);
	unsigned long deadline = jiffies + UDEV_GRACE;
	enum hpa_reason reason;

	/* An earlier failure is not this command's. fsync() still reports it. */
	filemap_check_errors(mapping);

	/* The bulk of the writing, while buffered I/O goes on */
	if (!sw->moves && !sw->was_closed &&
	    filemap_write_and_wait_range(mapping, 0, to_offset(sw->old_sectors) - 1))
		return HPA_WRITEBACK_FAILED;

	do {
		/* For a shrink too: a buffered write that spans it would set the size back. */
		lock_cache(sw->bdev, sw->old_sectors);
		reason = claim_and_prepare(sw);
		if (reason)
			unlock_cache(sw->bdev);
	} while (reason == HPA_OPEN_ELSEWHERE && await_others(sw, deadline));
	if (reason)
		return reason;

	reason = block_last_page(sw);
	if (reason)
		hpa_switch_cancel(sw);
	return reason;
}

void hpa_switch_cancel(struct hpa_switch *sw)
{
	unblock_last_page(sw);
	if (sw->moves)
		mutex_unlock(&sw->bdev->bd_disk->open_mutex);
	end_claim(sw);
	unlock_cache(sw->bdev);
}

/* Any write needs the lock of the page tree to add a page, so data moves under that. */
enum hpa_reason hpa_switch_publish(struct hpa_switch *sw, void (*publish)(void *arg), void *arg)
{
	struct address_space *mapping = hpa_bdev_mapping(sw->bdev);
	bool stale;

	xa_lock_irq(&mapping->i_pages);
	stale = sw->moves && mapping->nrpages > (sw->blocker ? folio_nr_pages(sw->blocker) : 0);
	if (!stale)
		publish(arg);
	xa_unlock_irq(&mapping->i_pages);
	return stale ? HPA_IN_USE : HPA_OK;
}

void hpa_switch_resize(struct hpa_switch *sw)
{
	struct gendisk *disk = sw->bdev->bd_disk;

	/* With the size unchanged, udev still has other contents to look at. */
	if (!set_capacity_and_notify(disk, sw->new_sectors))
		disk_uevent(disk, KOBJ_CHANGE);
	unblock_last_page(sw);

	if (sw->moves) {
		mutex_unlock(&disk->open_mutex);
		return;
	}
	end_claim(sw);
	unlock_cache(sw->bdev);
}

/*
 * Writes that were waiting for the lock have checked the old size. Give them time to
 * add their pages, so that those are reported. One may be stalled on its own buffer.
 */
static void let_late_writes_end(struct block_device *bdev)
{
	struct inode *inode = hpa_bdev_mapping(bdev)->host;
	unsigned long end = jiffies + LATE_WRITE_GRACE;

	while (!inode_trylock(inode)) {
		if (time_after(jiffies, end))
			return;
		usleep_range(100, 200);
	}
	inode_unlock(inode);
}

void hpa_switch_end(struct hpa_switch *sw)
{
	/* Held until now, so that nothing was cached that an old write could outdate */
	if (sw->moves) {
		end_claim(sw);
		unlock_cache(sw->bdev);
	}

	if (shrinks(sw)) {
		let_late_writes_end(sw->bdev);
		drop_beyond(sw->bdev, sw->new_sectors);
	}
}

void hpa_restore_size(struct block_device *bdev, sector_t sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);
	pgoff_t first = DIV_ROUND_UP_SECTOR_T(sectors, PAGE_SECTORS);

	set_capacity(bdev->bd_disk, sectors);
	if (xa_find(&mapping->i_pages, &first, ULONG_MAX, PAGECACHE_TAG_DIRTY))
		report_lost_write(mapping);
}

void hpa_show_other_drive(struct block_device *bdev, sector_t sectors)
{
	invalidate_bdev(bdev);
	set_capacity(bdev->bd_disk, sectors);
}
