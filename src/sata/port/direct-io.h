/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping a device's page cache right when I/O goes past it, as direct I/O does. */
#ifndef HPA_SATA_PORT_DIRECT_IO_H
#define HPA_SATA_PORT_DIRECT_IO_H

#include <linux/blk_types.h>

/* Each takes a range of at least one sector. */

/* Whether any of it is cached; does not sleep. */
bool hpa_is_cached(struct block_device *bdev, sector_t sector, u32 sectors);

/* Before a read or a write: what is cached was written first, so it lands first. */
void hpa_write_cached(struct block_device *bdev, sector_t sector, u32 sectors);

/* After a write: no stale page stays. */
void hpa_drop_cached(struct block_device *bdev, sector_t sector, u32 sectors);

#endif
