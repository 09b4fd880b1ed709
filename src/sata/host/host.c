// SPDX-License-Identifier: GPL-2.0-only
/* A SATA controller for the drives of the hpa-offset target: a host and a link for each. */

#include <linux/async.h>
#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <scsi/scsi_host.h>

#include "sata/host/bridge.h"
#include "sata/host/compat.h"
#include "sata/host/disk.h"
#include "sata/host/power.h"
#include "sata/host/queue.h"
#include "sata/host/timeout.h"

/* lsblk takes a name that starts with "sata" for that transport. */
#define DRIVER_NAME	"sata_hpa_offset"

#define SSTATUS_UP	0x133	/* active, at 6 Gb/s */
#define SCONTROL_NO_LPM	0x300

static bool is_cut(struct ata_port *ap)
{
	struct hpa_host *host = ap->private_data;

	return hpa_port_is_cut(host->port);
}

static int hpa_scr_read(struct ata_link *link, unsigned int reg, u32 *value)
{
	if (reg == SCR_STATUS)
		*value = is_cut(link->ap) ? 0 : SSTATUS_UP;
	else
		*value = reg == SCR_CONTROL ? SCONTROL_NO_LPM : 0;
	return 0;
}

static int hpa_scr_write(struct ata_link *link, unsigned int reg, u32 value)
{
	return 0;
}

/* Rule 26: the drive keeps all its state. */
static int hpa_hardreset(struct ata_link *link, unsigned int *class, unsigned long deadline)
{
	*class = is_cut(link->ap) ? ATA_DEV_NONE : ATA_DEV_ATA;
	return 0;
}

static void hpa_error_handler(struct ata_port *ap)
{
	struct hpa_host *host = ap->private_data;

	hpa_stop_queue(host);
	/* A suspend holds I/O back for as long as it lasts, so do not use up the retries. */
	hpa_port_await_resume(host->port);

	/* libata would otherwise spend seconds on resets before it let the disk go. */
	spin_lock_irq(ap->lock);
	if (is_cut(ap))
		ap->link.device->flags |= ATA_DFLAG_DETACH;
	spin_unlock_irq(ap->lock);

	host->pair = HPA_PAIR_NONE;
	ata_std_error_handler(ap);
	host->pair = HPA_PAIR_NONE;
}

/*
 * Scans in sysfs come here too. A removal waits for the handler to be idle, so they must
 * not keep it busy with an empty link, nor wait for it once it is gone.
 */
static void hpa_sched_eh(struct ata_port *ap)
{
	bool is_empty = is_cut(ap) && !ata_dev_enabled(ap->link.device);
	bool is_due = ap->pflags & (ATA_PFLAG_UNLOADING | ATA_PFLAG_EH_PENDING);

	if (!(ap->pflags & ATA_PFLAG_UNLOADED) && (is_due || !is_empty))
		ata_std_sched_eh(ap);
}

/* If it has timed out, its buffer is about to be freed. */
static void hpa_post_internal_cmd(struct ata_queued_cmd *qc)
{
	hpa_stop_queue(qc->ap->private_data);
}

/* As for a loop device: the disk behind has an I/O scheduler of its own. */
static void hpa_dev_config(struct ata_device *dev)
{
	dev->link->ap->scsi_host->tag_set.flags |= BLK_MQ_F_NO_SCHED_BY_DEFAULT;
}

static struct ata_port_operations hpa_port_ops = {
	.inherits		= &sata_port_ops,
	.qc_prep		= HPA_NO_QC_PREP,
	.qc_issue		= hpa_qc_issue,
	.qc_fill_rtf		= hpa_keep_result,
	.dev_config		= hpa_dev_config,
	.freeze			= hpa_freeze,
	.HPA_HARDRESET		= hpa_hardreset,
	.sched_eh		= hpa_sched_eh,
	.error_handler		= hpa_error_handler,
	.post_internal_cmd	= hpa_post_internal_cmd,
	.scr_read		= hpa_scr_read,
	.scr_write		= hpa_scr_write,
};

static const struct ata_port_info hpa_port_info = {
	.flags		= ATA_FLAG_SATA | ATA_FLAG_NCQ | ATA_FLAG_NO_ATAPI,
	.pio_mask	= ATA_PIO4,
	.mwdma_mask	= ATA_MWDMA2,
	.udma_mask	= ATA_UDMA6,
	.port_ops	= &hpa_port_ops,
};

static struct scsi_host_template hpa_template = {
	ATA_NCQ_SHT_QD(DRIVER_NAME, ATA_MAX_QUEUE),
	.sg_tablesize		= HPA_PORT_SEGMENTS,
	.max_segment_size	= SZ_32M,
	.dma_boundary		= ULONG_MAX,
};

static int activate(struct hpa_host *host)
{
	const struct ata_port_info *infos[] = { &hpa_port_info, NULL };
	struct ata_host *ata = ata_host_alloc_pinfo(&host->platform->dev, infos, 1);
	int r;

	if (!ata)
		return -ENOMEM;
	host->ap = ata->ports[0];
	host->ap->private_data = host;
	r = ata_host_activate(ata, 0, NULL, 0, &hpa_template);
	if (!r)
		hpa_keep_powered(&host->ap->tdev);
	return r;
}

static int hpa_create(struct hpa_port *port, int minor, struct hpa_host **created)
{
	struct platform_device_info info = {
		.name = DRIVER_NAME,
		.id = minor,
		.dma_mask = DMA_BIT_MASK(64),
	};
	struct hpa_host *host = kzalloc(sizeof(*host), GFP_KERNEL);
	int r;

	if (!host)
		return -ENOMEM;
	host->port = port;
	*created = host;
	r = hpa_init_queue(host, minor);
	if (r)
		goto free_host;

	host->platform = platform_device_register_full(&info);
	r = PTR_ERR_OR_ZERO(host->platform);
	if (r)
		goto free_queue;

	/* That device has no driver, whose removal would release what libata leaves on it. */
	r = -ENOMEM;
	if (!devres_open_group(&host->platform->dev, host, GFP_KERNEL))
		goto unregister;
	r = activate(host);
	if (!r)
		return host->ap->scsi_host->host_no;

	devres_release_group(&host->platform->dev, host);
unregister:
	platform_device_unregister(host->platform);
free_queue:
	hpa_free_queue(host);
free_host:
	kfree(host);
	return r;
}

static void hpa_destroy(struct hpa_host *host)
{
	/* Older kernels do not wait for the first probe themselves. */
	async_synchronize_cookie(host->ap->cookie + 1);
	ata_host_detach(host->ap->host);
	hpa_stop_queue(host);
	devres_release_group(&host->platform->dev, host);
	platform_device_unregister(host->platform);
	hpa_free_queue(host);
	kfree(host);
}

static const struct hpa_port_driver hpa_driver = {
	.owner		= THIS_MODULE,
	.create		= hpa_create,
	.destroy	= hpa_destroy,
	.plug		= hpa_plug,
	.unplug		= hpa_unplug,
	.get_disk	= hpa_get_disk,
	.done		= hpa_qc_done,
};

static int __init hpa_sata_init(void)
{
	hpa_take_unaligned_buffers(&hpa_template);
	hpa_keep_disks_powered(&hpa_template);
	hpa_extend_timeouts(&hpa_template);
	hpa_put_bridge(&hpa_template);
	hpa_set_port_driver(&hpa_driver);
	return 0;
}
module_init(hpa_sata_init);

static void __exit hpa_sata_exit(void)
{
	hpa_set_port_driver(NULL);
}
module_exit(hpa_sata_exit);

MODULE_DESCRIPTION("SATA port for the drives of the hpa-offset device-mapper target");
MODULE_VERSION(HPA_VERSION);
MODULE_LICENSE("GPL");
