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

#include "drive/map-change.h"

/* Nothing keeps a program from dirtying a page through mmap while we write it. */
#define EVICT_TRIES	8

#define LATE_WRITE_GRACE	(HZ / 20)

/* udev opens a device for a moment after each change. */
#define UDEV_GRACE		(2 * HZ)
#define UDEV_POLL_MS		10

#define bdev_of(change)		(hpa_disk((change)->device)->part0)
#define cache_of(change)	hpa_bdev_mapping(bdev_of(change))
#define old_end(change)		((loff_t)(change)->old_map.size_sectors << SECTOR_SHIFT)
#define new_end(change)		((loff_t)(change)->new_map.size_sectors << SECTOR_SHIFT)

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
	/* A clean page can be pinned by the per-CPU lists of buffers, which this empties. */
	invalidate_bdev(bdev);
	if (!invalidate_inode_pages2_range(mapping, first, -1))
		return;
	report_lost_write(mapping);
	truncate_inode_pages(mapping, (loff_t)first << PAGE_SHIFT);
}

/*
 * Some writes take neither lock: buffered ones on older kernels, and direct ones that
 * fall back to the cache. Until the resize they would read the last page with zeroes
 * past the old end. Keep an empty folio locked in its place, for them to wait on.
 */
static bool block_last_page(struct hpa_change *change)
{
	struct address_space *mapping = cache_of(change);
	loff_t end = old_end(change);
	struct folio *folio;

	if (new_end(change) <= end || !cuts_any_folio(bdev_of(change), end))
		return true;

	folio = __filemap_get_folio(mapping, end >> PAGE_SHIFT, FGP_LOCK | FGP_CREAT,
				    mapping_gfp_mask(mapping) | __GFP_NOFAIL);
	if (IS_ERR_OR_NULL(folio))
		return false;
	change->blocker = folio;
	return !folio_test_uptodate(folio) && !folio_test_private(folio);
}

/* The claim both finds a holder and keeps a new one out (rule 21). */
static bool needs_claim(const struct hpa_change *change)
{
	return change->moves || new_end(change) < old_end(change);
}

static bool is_open_elsewhere(const struct hpa_change *change)
{
	bool switches = change->new_map.shift_sectors != change->old_map.shift_sectors;

	return (switches || change->device->live->exclusive_switch) &&
	       disk_openers(hpa_disk(change->device)) > change->sender.own_opens;
}

/* On success nobody can open the device. */
static enum hpa_reason prepare_move(struct hpa_change *change)
{
	struct gendisk *disk = hpa_disk(change->device);
	enum hpa_reason reason;

	if (is_open_elsewhere(change))
		return HPA_OPEN_ELSEWHERE;
	reason = evict(bdev_of(change), 0, old_end(change) - 1);
	if (reason)
		return reason;

	mutex_lock(&disk->open_mutex);
	if (!is_open_elsewhere(change))
		return HPA_OK;
	mutex_unlock(&disk->open_mutex);
	return HPA_OPEN_ELSEWHERE;
}

static enum hpa_reason prepare_resize(struct hpa_change *change)
{
	loff_t edge = min(old_end(change), new_end(change));

	/* What was written since the first pass, and is about to be hidden */
	if (edge < old_end(change) &&
	    filemap_write_and_wait_range(cache_of(change), edge, old_end(change) - 1))
		return HPA_WRITEBACK_FAILED;

	if (new_end(change) == old_end(change) || !cuts_folio(bdev_of(change), edge))
		return HPA_OK;
	return evict(bdev_of(change), round_down(edge, PAGE_SIZE), edge);
}

/* What was written while the map was closed fails, as fsync() tells, and must not stay. */
static void drop_refused(struct block_device *bdev)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);

	filemap_write_and_wait(mapping);
	invalidate_bdev(bdev);
	invalidate_inode_pages2(mapping);
}

static void unlock_cache(struct hpa_change *change, bool is_claimed)
{
	if (is_claimed)
		bd_abort_claiming(bdev_of(change), change->holder);
	filemap_invalidate_unlock(cache_of(change));
	inode_unlock(cache_of(change)->host);
}

/* For a shrink too: a buffered write that spans it would set the size back. */
static enum hpa_reason lock_and_prepare(struct hpa_change *change)
{
	enum hpa_reason reason = HPA_IN_USE;
	bool is_claimed;

	/* The first stops buffered writes; the second, reads and faults that miss. */
	inode_lock(cache_of(change)->host);
	filemap_invalidate_lock(cache_of(change));
	/* Only under these locks does a page past the end stay dropped until the resize. */
	drop_beyond(bdev_of(change), change->old_map.size_sectors);
	if (change->old_map.closed)
		drop_refused(bdev_of(change));

	is_claimed = needs_claim(change) && !hpa_prepare_to_claim(bdev_of(change), change->holder);
	if (is_claimed == needs_claim(change))
		reason = change->moves ? prepare_move(change) : prepare_resize(change);
	if (reason)
		unlock_cache(change, is_claimed);
	return reason;
}

/* With the cache unlocked, so that the other opener can finish its reads */
static bool await_others(const struct hpa_change *change, unsigned long deadline)
{
	do {
		if (time_after(jiffies, deadline))
			return false;
		msleep(UDEV_POLL_MS);
	} while (is_open_elsewhere(change));
	return true;
}

enum hpa_reason hpa_lock_map(struct hpa_change *change)
{
	unsigned long deadline = jiffies + UDEV_GRACE;
	enum hpa_reason reason;

	/* An earlier failure is not this command's. fsync() still reports it. */
	filemap_check_errors(cache_of(change));

	/* The bulk of the writing, while buffered I/O goes on */
	if (!change->moves && !change->old_map.closed &&
	    filemap_write_and_wait_range(cache_of(change), 0, old_end(change) - 1))
		return HPA_WRITEBACK_FAILED;

	change->holder = change->holder ?: change;
	do
		reason = lock_and_prepare(change);
	while (reason == HPA_OPEN_ELSEWHERE && await_others(change, deadline));
	if (reason || block_last_page(change))
		return reason;
	hpa_follow_map(change, false);
	hpa_unlock_map(change, false);
	return HPA_IN_USE;
}

/* Only a move can fail here, and a move has nothing stored to undo. */
enum hpa_reason hpa_publish(struct hpa_change *change)
{
	unsigned long own_pages = change->blocker ? folio_nr_pages(change->blocker) : 0;
	bool is_stale;

	if (change->moves && hpa_loaded_table_differs(change->device, hpa_is_same_drive))
		return HPA_RELOAD_PENDING;

	/* Any write needs the lock of the page tree to add a page, so data moves under that. */
	xa_lock_irq(&cache_of(change)->i_pages);
	is_stale = change->moves && cache_of(change)->nrpages > own_pages;
	if (!is_stale && hpa_remaps(change))
		hpa_publish_map(&change->device->maps, change->new_map);
	xa_unlock_irq(&cache_of(change)->i_pages);
	if (is_stale)
		return HPA_IN_USE;
	hpa_set_drive(change->device, &change->next);
	return HPA_OK;
}

void hpa_follow_map(struct hpa_change *change, bool published)
{
	struct gendisk *disk = hpa_disk(change->device);

	/* With the size unchanged, udev still has other contents to look at. */
	if (published && !set_capacity_and_notify(disk, change->new_map.size_sectors))
		disk_uevent(disk, KOBJ_CHANGE);
	if (change->blocker) {
		folio_unlock(change->blocker);
		folio_put(change->blocker);
	}
	if (change->moves)
		mutex_unlock(&disk->open_mutex);
	else
		unlock_cache(change, needs_claim(change));

	/* New bios take the new map at once, while those of the old one drain. */
	if (published)
		hpa_drain_old_map(&change->device->maps);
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

void hpa_unlock_map(struct hpa_change *change, bool published)
{
	/* Held until now, so that nothing was cached that an old write could outdate */
	if (change->moves)
		unlock_cache(change, true);

	if (published && new_end(change) < old_end(change)) {
		let_late_writes_end(bdev_of(change));
		drop_beyond(bdev_of(change), change->new_map.size_sectors);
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
