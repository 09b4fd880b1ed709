// SPDX-License-Identifier: GPL-2.0-only
/* The page caches of a disk and of its partitions, taken together. */

#include "drive/cache-compat.h"
#include "sata/port/forget.h"
#include "sata/port/partitions.h"

/* Ask of the disk and then of each partition, until the answer is true. */
static bool any_part(struct gendisk *disk, bool (*ask)(struct block_device *part))
{
	struct block_device *part;
	unsigned long index;
	bool found = false;

	rcu_read_lock();
	xa_for_each(&disk->part_tbl, index, part) {
		if (found || !kobject_get_unless_zero(&part->bd_device.kobj))
			continue;
		rcu_read_unlock();
		found = ask(part);
		put_device(&part->bd_device);
		rcu_read_lock();
	}
	rcu_read_unlock();
	return found;
}

static bool cache_fails(struct block_device *part)
{
	/* An earlier failure is not this command's. fsync() still reports it. */
	filemap_check_errors(hpa_bdev_mapping(part));
	return sync_blockdev(part);
}

bool hpa_write_out_disk(struct gendisk *disk)
{
	return !any_part(disk, cache_fails);
}

static bool is_dirty(struct block_device *part)
{
	return mapping_tagged(hpa_bdev_mapping(part), PAGECACHE_TAG_DIRTY) ||
	       mapping_tagged(hpa_bdev_mapping(part), PAGECACHE_TAG_WRITEBACK);
}

bool hpa_disk_is_dirty(struct gendisk *disk)
{
	return any_part(disk, is_dirty);
}

static bool forget(struct block_device *part)
{
	hpa_forget_cache(part);
	return false;
}

void hpa_forget_disk(struct gendisk *disk)
{
	any_part(disk, forget);
}
