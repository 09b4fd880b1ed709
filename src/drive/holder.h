/* SPDX-License-Identifier: GPL-2.0-only */
/* Whoever has a device open exclusively. */
#ifndef HPA_DRIVE_HOLDER_H
#define HPA_DRIVE_HOLDER_H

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

#define HPA_UNKNOWN_THREAD	(-1)

/**
 * struct hpa_origin - who has sent a command
 * @pid: the thread, 0 for the kernel itself, or %HPA_UNKNOWN_THREAD
 * @holder: a sender in the kernel would hold a disk in this name; only to compare with
 * @holds: the command came through an exclusive open
 */
struct hpa_origin {
	pid_t pid;
	const void *holder;
	bool holds;
};

/**
 * hpa_own_holder() - the holder of a device, if that is the sender of a command (rules 21 and 46)
 * @bdev: the device
 * @origin: the sender
 *
 * Return: the holder, only to compare with, or NULL.
 */
void *hpa_own_holder(struct block_device *bdev, const struct hpa_origin *origin);

#endif
