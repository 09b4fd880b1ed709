/* SPDX-License-Identifier: GPL-2.0-only */
/* Ioctls. */
#ifndef HPA_TARGET_IOCTL_H
#define HPA_TARGET_IOCTL_H

#include "drive/device.h"

/**
 * hpa_alloc_ioctl_disk() - make the disk that takes a table's ioctls
 * @table: the table
 *
 * Return: the disk, for put_disk() to free, or NULL.
 */
struct gendisk *hpa_alloc_ioctl_disk(struct hpa_table *table);

#endif
