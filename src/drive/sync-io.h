/* SPDX-License-Identifier: GPL-2.0-only */
/* I/O that the caller waits for. */
#ifndef HPA_DRIVE_SYNC_IO_H
#define HPA_DRIVE_SYNC_IO_H

#include <linux/blk_types.h>

/**
 * hpa_sync_io() - read or write, and wait
 * @bdev: the device
 * @opf: the operation and its flags
 * @sector: where
 * @data: from kmalloc() or vmalloc(), at a multiple of the logical block
 * @bytes: how much
 *
 * Return: 0 or an errno.
 */
int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes);

#endif
