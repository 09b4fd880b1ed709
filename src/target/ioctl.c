// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ioctls, with the errnos and privileges of a SATA disk.
 *
 * dm lets a target choose only which disk gets an ioctl. So each table has a
 * disk of its own for that, which is never added and does no I/O.
 */

#include <linux/hdreg.h>

#include "ata/commands.h"
#include "target/compat.h"
#include "target/methods.h"
#include "target/request.h"

#define SG_VERSION		30527

static bool may_control(void)
{
	return capable(CAP_SYS_ADMIN) && capable(CAP_SYS_RAWIO);
}

/* Run @cmd, with @bytes of data at @buffer. */
static int submit(struct hpa_device *device, struct hpa_command *cmd, void __user *buffer,
		  size_t bytes)
{
	struct hpa_request request = {
		.scsi.cmd = *cmd, .timeout = BLK_DEFAULT_SG_TIMEOUT, .by_ioctl = true,
	};
	int r = hpa_send_buffer(device, &request, buffer, bytes);

	*cmd = request.scsi.cmd;
	if (request.scsi.hides_registers)
		cmd->tf = (struct hpa_taskfile) {};
	if (cmd->reason == HPA_BRIDGE_REFUSES)
		return -EINVAL;
	return r ?: hpa_ioctl_errno(cmd->reason);
}

/* Both HDIO commands start with the same three results. */
static int put_hdio_result(const struct hpa_command *cmd, u8 *args, size_t bytes,
			   u8 __user *argp)
{
	args[0] = hpa_ata_status(cmd->reason);
	args[1] = hpa_reasons[cmd->reason].ata_error;
	args[2] = cmd->tf.count;
	if (copy_to_user(argp, args, bytes))
		return -EFAULT;
	return cmd->reason ? -EIO : 0;
}

static int get_hdio_request(u8 *args, size_t bytes, const u8 __user *argp)
{
	if (!may_control())
		return -EACCES;
	if (!argp)
		return -EINVAL;
	return copy_from_user(args, argp, bytes) ? -EFAULT : 0;
}

static int drive_cmd(struct hpa_device *device, u8 __user *argp)
{
	struct hpa_command cmd = { .direction = HPA_TO_HOST };
	u8 args[4];
	int r = get_hdio_request(args, sizeof(args), argp);

	if (r)
		return r;
	cmd.tf = (struct hpa_taskfile) { .command = args[0], .count = args[1], .feature = args[2] };
	/* As libata does, since this ioctl has no room for SMART's key */
	if (cmd.tf.command == ATA_CMD_SMART) {
		cmd.tf.lba = HPA_SMART_KEY | args[1];
		cmd.tf.count = args[3];
	}
	return submit(device, &cmd, argp + sizeof(args), args[3] * ATA_SECT_SIZE) ?:
	       put_hdio_result(&cmd, args, sizeof(args), argp);
}

static int drive_task(struct hpa_device *device, u8 __user *argp)
{
	struct hpa_command cmd = {};
	u8 args[7];
	int r = get_hdio_request(args, sizeof(args), argp);

	if (r)
		return r;
	cmd.tf = (struct hpa_taskfile) {
		.command = args[0],
		.feature = args[1],
		.count = args[2],
		.lba = args[3] | args[4] << 8 | args[5] << 16,
		.device = args[6],
	};
	r = submit(device, &cmd, NULL, 0);
	if (r)
		return r;

	args[3] = cmd.tf.lba;
	args[4] = cmd.tf.lba >> 8;
	args[5] = cmd.tf.lba >> 16;
	args[6] = cmd.tf.device;
	return put_hdio_result(&cmd, args, sizeof(args), argp);
}

/* No command, so it breaks no pair. Words in the CPU's order, and strings in reading order. */
static int get_identity(struct hpa_device *device, void __user *argp)
{
	u16 id[ATA_ID_WORDS];
	int i;

	if (hpa_has_quirk(device, HPA_NO_PASSTHROUGH))
		return -EINVAL;
	spin_lock(&device->lock);
	hpa_fill_identify(&device->drive, (u8 *)id, HPA_BY_NODE);
	spin_unlock(&device->lock);

	for (i = 0; i < ATA_ID_WORDS; i++) {
		if ((i >= ATA_ID_SERNO && i < ATA_ID_SERNO + ATA_ID_SERNO_LEN / 2) ||
		    (i >= ATA_ID_FW_REV && i < ATA_ID_PROD + ATA_ID_PROD_LEN / 2))
			swab16s(&id[i]);
		else
			le16_to_cpus(&id[i]);
	}
	return copy_to_user(argp, id, sizeof(id)) ? -EFAULT : 0;
}

/* Dropped from the kernel's headers, but hdparm tries it first. dm answers HDIO_GETGEO itself. */
#define HDIO_GETGEO_BIG	0x0330

static int get_geometry(struct hpa_table *table, void __user *argp)
{
	sector_t sectors = get_capacity(hpa_disk(table->device));
	struct {
		u8 heads, sectors;
		u32 cylinders;
		unsigned long start;
	} geometry;

	memset(&geometry, 0, sizeof(geometry));
	geometry.heads = HPA_HEADS;
	geometry.sectors = HPA_TRACK_BLOCKS;
	geometry.cylinders = hpa_cylinders(sectors >> table->drive.spec.block_shift);
	return copy_to_user(argp, &geometry, sizeof(geometry)) ? -EFAULT : 0;
}

static int reset(struct hpa_device *device, enum hpa_kind kind)
{
	struct hpa_command cmd = { .kind = kind };

	return submit(device, &cmd, NULL, 0) ?: hpa_errno(cmd.reason);
}

static int scsi_reset(struct hpa_device *device, const int __user *argp)
{
	int scope;

	if (get_user(scope, argp))
		return -EFAULT;

	switch (scope & ~SG_SCSI_RESET_NO_ESCALATE) {
	case SG_SCSI_RESET_NOTHING:
		return 0;
	case SG_SCSI_RESET_DEVICE:
		return reset(device, HPA_SOFT_RESET);
	case SG_SCSI_RESET_TARGET:
	case SG_SCSI_RESET_BUS:
	case SG_SCSI_RESET_HOST:
		return reset(device, HPA_HARD_RESET);
	default:
		return -EIO;
	}
}

static int hpa_ioctl(struct block_device *bdev, blk_mode_t mode, unsigned int request,
		     unsigned long arg)
{
	struct hpa_table *table = bdev->bd_disk->private_data;
	struct hpa_device *device = table->device;
	void __user *argp = (void __user *)arg;

	switch (request) {
	case SG_GET_VERSION_NUM:
		return put_user(SG_VERSION, (int __user *)argp);
	case SG_IO:
		return hpa_sg_io(device, mode, argp);
	case SG_SCSI_RESET:
		return may_control() ? scsi_reset(device, argp) : -EACCES;
	case HDIO_DRIVE_RESET:
		return may_control() ? reset(device, HPA_SOFT_RESET) : -EACCES;
	case HDIO_DRIVE_CMD:
		return drive_cmd(device, argp);
	case HDIO_DRIVE_TASK:
		return drive_task(device, argp);
	case HDIO_GET_IDENTITY:
		return get_identity(device, argp);
	case HDIO_GETGEO_BIG:
		return get_geometry(table, argp);
	default:
		return -ENOTTY;
	}
}

static const struct block_device_operations hpa_ioctl_fops = {
	.owner = THIS_MODULE,
	.ioctl = hpa_ioctl,
};

struct gendisk *hpa_alloc_ioctl_disk(struct hpa_table *table)
{
	struct gendisk *disk = hpa_blk_alloc_disk();

	if (IS_ERR_OR_NULL(disk))
		return NULL;
	disk->fops = &hpa_ioctl_fops;
	disk->private_data = table;
	return disk;
}
