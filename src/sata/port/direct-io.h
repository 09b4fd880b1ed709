/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping a device's page cache right when I/O goes past it, as direct I/O does. */
#ifndef HPA_SATA_PORT_DIRECT_IO_H
#define HPA_SATA_PORT_DIRECT_IO_H

#include <linux/pagemap.h>

#include "drive/compat.h"

/* A range of a device, which may be empty */
struct hpa_cached {
	struct block_device *bdev;
	sector_t sector, sectors;
};

static inline loff_t hpa_first_byte(struct hpa_cached range)
{
	return range.sector << SECTOR_SHIFT;
}

static inline loff_t hpa_last_byte(struct hpa_cached range)
{
	return ((range.sector + range.sectors) << SECTOR_SHIFT) - 1;
}

/* Whether any of it is cached; does not sleep. */
static inline bool hpa_is_cached(struct hpa_cached range)
{
	struct address_space *mapping = hpa_bdev_mapping(range.bdev);

	return READ_ONCE(mapping->nrpages) && range.sectors &&
	       filemap_range_has_page(mapping, hpa_first_byte(range), hpa_last_byte(range));
}

/* Before a read or a write. A failure here is for whoever dirtied the page to learn of. */
static inline void hpa_write_cached(struct hpa_cached range)
{
	if (hpa_is_cached(range))
		filemap_write_and_wait_range(hpa_bdev_mapping(range.bdev), hpa_first_byte(range),
					     hpa_last_byte(range));
}

/* After a write, so that no stale page stays */
static inline void hpa_drop_cached(struct hpa_cached range)
{
	if (hpa_is_cached(range))
		invalidate_inode_pages2_range(hpa_bdev_mapping(range.bdev),
					      hpa_first_byte(range) >> PAGE_SHIFT,
					      hpa_last_byte(range) >> PAGE_SHIFT);
}

#endif
