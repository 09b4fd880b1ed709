/* SPDX-License-Identifier: GPL-2.0-only */
/* The page caches of a disk and of its partitions, taken together. */
#ifndef HPA_SATA_PORT_PARTITIONS_H
#define HPA_SATA_PORT_PARTITIONS_H

#include <linux/blkdev.h>

/**
 * hpa_write_out_disk() - write what is cached, and wait
 * @disk: the disk
 *
 * Return: whether all was written.
 */
bool hpa_write_out_disk(struct gendisk *disk);

/**
 * hpa_disk_is_dirty() - whether any cached write has yet to end
 * @disk: the disk
 */
bool hpa_disk_is_dirty(struct gendisk *disk);

/**
 * hpa_invalidate_disk() - drop the clean pages, mapped ones too
 * @disk: the disk
 *
 * This waits for no I/O, which may be queued behind the caller's command.
 */
void hpa_invalidate_disk(struct gendisk *disk);

#endif
