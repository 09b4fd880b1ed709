/* SPDX-License-Identifier: GPL-2.0-only */
/* Emptying the page cache of a disk whose I/O is held back. */
#ifndef HPA_SATA_PORT_FORGET_H
#define HPA_SATA_PORT_FORGET_H

#include <linux/blk_types.h>

/**
 * hpa_forget_cache() - drop the cached data of a device, dirty or not
 * @bdev: a device with no file system on it
 *
 * Unlike a truncation this waits for no I/O, which may be queued behind the caller's
 * command. It leaves the pages of such I/O alone: they will agree with the disk.
 */
void hpa_forget_cache(struct block_device *bdev);

#endif
