/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the port and its disk out of the kernel's power management. */
#ifndef HPA_SATA_HOST_POWER_H
#define HPA_SATA_HOST_POWER_H

#include "sata/host/host.h"

/**
 * hpa_keep_powered() - never suspend a device, whether it is idle or the machine sleeps
 * @dev: the port's or the disk's
 */
void hpa_keep_powered(struct device *dev);

/**
 * hpa_keep_disks_powered() - do that for each new disk
 * @template: with libata's methods, which are still called
 */
void hpa_keep_disks_powered(struct scsi_host_template *template);

#endif
