/* SPDX-License-Identifier: GPL-2.0-only */
/* The SATA disk's caches and holders during a job (rules 20, 21 and 28). */
#ifndef HPA_DEVICE_PORT_DISK_H
#define HPA_DEVICE_PORT_DISK_H

#include "device/port.h"

/**
 * hpa_sync_port_disk() - write out what the disk and its partitions have cached
 * @port: the port
 * @disk: its disk
 * @shrinks: the cap is about to be lowered, so also sync their file systems
 */
enum hpa_reason hpa_sync_port_disk(struct hpa_port *port, struct gendisk *disk, bool shrinks);

/**
 * hpa_port_disk_is_dirty() - whether there is anything to write out
 * @disk: the port's
 */
bool hpa_port_disk_is_dirty(struct gendisk *disk);

/**
 * hpa_may_cut_port_disk() - whether its users let the job take the disk away; does not sleep
 * @device: the device
 * @disk: its port's
 */
enum hpa_reason hpa_may_cut_port_disk(struct hpa_device *device, struct gendisk *disk);

#endif
