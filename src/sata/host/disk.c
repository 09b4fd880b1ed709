// SPDX-License-Identifier: GPL-2.0-only
/* Making the port's disk come and go. */

#include <linux/async.h>
#include <linux/delay.h>
#include <linux/kmod.h>
#include <scsi/scsi_device.h>
#include <scsi/scsi_host.h>

#include "sata/host/disk.h"

#define NAME_GRACE	(3 * HZ)

static struct scsi_device *get_scsi_device(struct hpa_host *host)
{
	return scsi_device_lookup(host->ap->scsi_host, 0, 0, 0);
}

static int find_disk(struct device *dev, void *found)
{
	if (!dev->class || strcmp(dev->class->name, "block"))
		return 0;
	*(struct gendisk **)found = dev_to_disk(get_device(dev));
	return 1;
}

struct gendisk *hpa_get_disk(struct hpa_host *host)
{
	struct scsi_device *sdev = get_scsi_device(host);
	struct gendisk *disk = NULL;

	if (sdev) {
		device_for_each_child(&sdev->sdev_gendev, &disk, find_disk);
		scsi_device_put(sdev);
	}
	return disk;
}

/* For the first probe, the error handler, and what that leaves to add or remove */
static void settle(struct ata_port *ap)
{
	async_synchronize_cookie(ap->cookie + 1);
	ata_port_wait_eh(ap);
	flush_delayed_work(&ap->hotplug_task);
	ata_port_wait_eh(ap);
}

static void probe(struct ata_port *ap)
{
	spin_lock_irq(ap->lock);
	ap->link.eh_info.probe_mask |= ATA_ALL_DEVICES;
	ap->link.eh_info.action |= ATA_EH_RESET;
	ap->link.eh_info.flags |= ATA_EHI_NO_AUTOPSY | ATA_EHI_QUIET;
	ata_port_schedule_eh(ap);
	spin_unlock_irq(ap->lock);
	settle(ap);
}

void hpa_plug(struct hpa_host *host)
{
	struct scsi_device *sdev;

	settle(host->ap);
	if (!ata_dev_enabled(host->ap->link.device))
		probe(host->ap);
	sdev = get_scsi_device(host);
	if (!sdev)
		return;

	/* sd would probe in the background, and without udev it may not be loaded. */
	if (try_then_request_module(device_attach(&sdev->sdev_gendev), SCSI_DEVICE_MODALIAS_FMT,
				    TYPE_DISK) <= 0)
		sdev_printk(KERN_WARNING, sdev, "the sd driver has not taken the disk\n");
	scsi_device_put(sdev);
}

/* sd gives the next disk the same name if the last user of the old one has gone by then. */
static void await_last_user(struct gendisk *disk)
{
	unsigned long end = jiffies + NAME_GRACE;

	while (kref_read(&disk_to_dev(disk)->kobj.kref) > 1 && time_before(jiffies, end))
		fsleep(10 * USEC_PER_MSEC);
}

/* The link is down by now, so nothing brings another disk meanwhile. */
void hpa_unplug(struct hpa_host *host, bool replugs)
{
	struct ata_port *ap = host->ap;
	struct scsi_device *sdev;
	struct gendisk *disk;

	disk = hpa_get_disk(host);
	settle(ap);
	sdev = get_scsi_device(host);
	if (sdev) {
		scsi_remove_device(sdev);
		scsi_device_put(sdev);
	}

	/* The error handler makes libata forget the drive, even one that never had a disk. */
	spin_lock_irq(ap->lock);
	ata_port_schedule_eh(ap);
	spin_unlock_irq(ap->lock);
	settle(ap);

	if (disk && replugs)
		await_last_user(disk);
	put_disk(disk);
}
