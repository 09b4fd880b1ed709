/* SPDX-License-Identifier: GPL-2.0-only */
/* Whoever has a device open exclusively. */
#ifndef HPA_CACHE_HOLDER_H
#define HPA_CACHE_HOLDER_H

#include <linux/blk_types.h>

/* An exclusive open; what it really is depends on the kernel. */
struct hpa_claim;

/**
 * hpa_claim() - open a disk exclusively
 * @disk: the disk
 * @holder: in whose name
 *
 * Return: the claim, for hpa_end_claim(), or an ERR_PTR().
 */
struct hpa_claim *hpa_claim(struct gendisk *disk, void *holder);
void hpa_end_claim(struct hpa_claim *claim, void *holder);

/**
 * hpa_has_other_holder() - whether a disk or a partition of it is held; does not sleep
 * @disk: the disk
 * @own_holder: a holder of the whole disk that does not count, or NULL
 */
bool hpa_has_other_holder(struct gendisk *disk, const void *own_holder);

/**
 * hpa_own_holder() - the holder of a device, if that is an open file of one program's
 * @bdev: the device
 * @pid: a thread of that program, or 0
 *
 * Return: the holder, only to compare with, or NULL.
 */
void *hpa_own_holder(struct block_device *bdev, pid_t pid);

#endif
