/* SPDX-License-Identifier: GPL-2.0-only */
/* Syncing the file system on a device. */
#ifndef HPA_CACHE_FILE_SYSTEM_H
#define HPA_CACHE_FILE_SYSTEM_H

#include <linux/blk_types.h>

/**
 * hpa_sync_holder() - have the file system on a device write what it has cached
 * @bdev: the device, which need not be mounted
 * @reports: the caller will pass a failure on, so it counts as seen
 *
 * Return: 0, or an errno if any of that could not be written.
 */
int hpa_sync_holder(struct block_device *bdev, bool reports);

#endif
