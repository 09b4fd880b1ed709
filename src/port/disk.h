/* SPDX-License-Identifier: GPL-2.0-only */
/* The SATA disk's caches and holders during a job (rules 20, 21, 28 and 46). */
#ifndef HPA_PORT_DISK_H
#define HPA_PORT_DISK_H

#include "port/port.h"

/**
 * hpa_prepare_port_disk() - write out what the job would leave with nowhere to go
 * @device: a device whose job is running; it need have no port
 *
 * Return: %HPA_OK, or why the job cannot go on.
 */
enum hpa_reason hpa_prepare_port_disk(struct hpa_device *device);

/* For the job: the port's disk with a reference, or NULL */
struct gendisk *hpa_get_port_disk(struct hpa_device *device);

/**
 * hpa_may_cut_port_disk() - whether its users let the job take or erase it; does not sleep
 * @device: the device
 * @disk: its port's
 */
enum hpa_reason hpa_may_cut_port_disk(struct hpa_device *device, struct gendisk *disk);

/**
 * hpa_forget_port_disk() - drop all that the disk has cached, since it is being erased
 * @device: a device whose job is running; it need have no port
 */
void hpa_forget_port_disk(struct hpa_device *device);

#endif
