// SPDX-License-Identifier: GPL-2.0-only
/* The page caches of a disk and of its partitions, taken together. */

#include <linux/mm.h>
#include <linux/pagemap.h>

#include "drive/compat.h"
#include "sata/port/partitions.h"

struct question {
	bool (*ask)(struct block_device *part);
};

static int ask_child(struct device *dev, void *data)
{
	const struct question *question = data;

	return dev->class == dev->parent->class && question->ask(dev_to_bdev(dev));
}

/* Ask of the disk and then of each partition, until the answer is true. */
static bool any_part(struct gendisk *disk, bool (*ask)(struct block_device *part))
{
	struct question question = { ask };

	return ask(disk->part0) || device_for_each_child(disk_to_dev(disk), &question, ask_child);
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

static bool invalidate(struct block_device *part)
{
	unmap_mapping_range(hpa_bdev_mapping(part), 0, 0, false);
	invalidate_bdev(part);
	return false;
}

void hpa_invalidate_disk(struct gendisk *disk)
{
	any_part(disk, invalidate);
}
