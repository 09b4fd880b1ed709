// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeping the port and its disk out of the kernel's power management (rule 49).
 *
 * Neither has any power to save, and suspending them does harm. libata skips its error
 * handler on a suspended port, and that handler is what finds a new disk. To suspend a disk,
 * the SCSI core waits for its requests, which a frozen loop device cannot end. So I/O stays
 * in flight across a sleep, as it does on the loop device itself.
 */

#include <linux/pm_runtime.h>
#include <scsi/scsi_device.h>

#include "sata/host/compat.h"
#include "sata/host/power.h"

/* libata's own, where it has one */
static int (*libata_sdev_init)(struct scsi_device *sdev);

/* The count of users is never dropped: it ends with the device. */
void hpa_keep_powered(struct device *dev)
{
	dev_pm_syscore_device(dev, true);
	pm_runtime_get_sync(dev);
}

static int hpa_sdev_init(struct scsi_device *sdev)
{
	hpa_keep_powered(&sdev->sdev_gendev);
	return libata_sdev_init ? libata_sdev_init(sdev) : 0;
}

void hpa_keep_disks_powered(struct scsi_host_template *template)
{
	libata_sdev_init = template->HPA_SDEV_INIT;
	template->HPA_SDEV_INIT = hpa_sdev_init;
}
