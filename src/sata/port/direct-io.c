// SPDX-License-Identifier: GPL-2.0-only
/* Keeping a device's page cache right when I/O goes past it. */

#include "drive/cache-compat.h"
#include "sata/port/direct-io.h"

static loff_t first_byte(sector_t sector)
{
	return (loff_t)sector << SECTOR_SHIFT;
}

static loff_t last_byte(sector_t sector, u32 sectors)
{
	return first_byte(sector + sectors) - 1;
}

bool hpa_is_cached(struct block_device *bdev, sector_t sector, u32 sectors)
{
	struct address_space *mapping = hpa_bdev_mapping(bdev);

	return READ_ONCE(mapping->nrpages) &&
	       filemap_range_has_page(mapping, first_byte(sector), last_byte(sector, sectors));
}

/* A failure here is for whoever dirtied the page to learn of. */
void hpa_write_cached(struct block_device *bdev, sector_t sector, u32 sectors)
{
	if (hpa_is_cached(bdev, sector, sectors))
		filemap_write_and_wait_range(hpa_bdev_mapping(bdev), first_byte(sector),
					     last_byte(sector, sectors));
}

void hpa_drop_cached(struct block_device *bdev, sector_t sector, u32 sectors)
{
	if (hpa_is_cached(bdev, sector, sectors))
		invalidate_inode_pages2_range(hpa_bdev_mapping(bdev),
					      first_byte(sector) >> PAGE_SHIFT,
					      last_byte(sector, sectors) >> PAGE_SHIFT);
}
