/* SPDX-License-Identifier: GPL-2.0-only */
/* Whoever has a device open exclusively. */
#ifndef HPA_CACHE_HOLDER_H
#define HPA_CACHE_HOLDER_H

#include <linux/blk_types.h>

/**
 * hpa_sync_holder() - have the file system on a device write what it has cached
 * @bdev: the device, which need not be mounted
 * @reports: the caller will pass a failure on, so it counts as seen
 *
 * Return: 0, or an errno if any of that could not be written.
 */
int hpa_sync_holder(struct block_device *bdev, bool reports);

/**
 * hpa_own_holder() - the holder of a device, if that is an open file of one program's
 * @bdev: the device
 * @pid: a thread of that program, or 0
 *
 * Return: the holder, only to compare with, or NULL.
 */
void *hpa_own_holder(struct block_device *bdev, pid_t pid);

#endif
