/* SPDX-License-Identifier: GPL-2.0-only */
/* What the target's methods call: a drive's life across tables, its status and its ioctls. */
#ifndef HPA_TARGET_METHODS_H
#define HPA_TARGET_METHODS_H

#include <scsi/sg.h>

#include "drive/device.h"
#include "target/compat.h"

/* Every drive. No table comes or goes while the lock is held. */
extern struct list_head hpa_devices;
extern struct mutex hpa_devices_lock;

/* Join a parsed table to its mapped device's drive. An errno comes with the target's error set. */
int hpa_attach(struct hpa_table *table);

/* Undo that. The drive goes with its last table. */
void hpa_detach(struct hpa_table *table);

/* Make a table the live one, while I/O is suspended. Returns 0 or an errno. */
int hpa_take_over(struct hpa_table *table);

/* The target's status method */
void hpa_status(struct dm_target *ti, status_type_t type, unsigned int status_flags,
		char *result, unsigned int maxlen);

/**
 * hpa_alloc_ioctl_disk() - make the disk that takes a table's ioctls
 * @table: the table
 *
 * Return: the disk, for put_disk() to free, or NULL.
 */
struct gendisk *hpa_alloc_ioctl_disk(struct hpa_table *table);

/**
 * hpa_sg_io() - the ioctl
 * @device: the device
 * @mode: how the sender has opened it
 * @argp: the sender's header
 */
int hpa_sg_io(struct hpa_device *device, blk_mode_t mode, struct sg_io_hdr __user *argp);

/**
 * hpa_begin_suspend() - refuse new commands, and wait for those under way
 * @device: the device
 *
 * A fatal signal ends the wait, and makes dm give the suspend up.
 */
void hpa_begin_suspend(struct hpa_device *device);

/**
 * hpa_end_suspend() - the suspend is complete, or has been given up
 * @device: the device
 * @resumed: take commands again
 */
void hpa_end_suspend(struct hpa_device *device, bool resumed);

/**
 * hpa_answer_probe() - take a probe that has reached the map function
 * @device: the device
 * @bio: the probe
 */
void hpa_answer_probe(struct hpa_device *device, struct bio *bio);

#endif
