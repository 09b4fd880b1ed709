// SPDX-License-Identifier: GPL-2.0-only
/*
 * SG_IO and the HDIO ioctls, with the errnos and privileges of a SATA disk.
 *
 * dm lets a target choose only which disk gets an ioctl. So each table has a
 * disk of its own for that, which is never added and does no I/O.
 */

#include <linux/hdreg.h>
#include <linux/uio.h>
#include <linux/vmalloc.h>
#include <scsi/scsi.h>
#include <scsi/sg.h>

#include "device/command.h"
#include "scsi/disk.h"
#include "scsi/sat.h"
#include "target/ioctl.h"

#define SG_VERSION		30527
#define SG_MIN_CDB_BYTES	6
#define SG_MAX_CDB_BYTES	32
#define SG_DRIVER_SENSE		0x08

static bool may_control(void)
{
	return capable(CAP_SYS_ADMIN) && capable(CAP_SYS_RAWIO);
}

/* Each ioctl's command is part of one of these, with a CDB only for SG_IO. */
static int submit(struct hpa_device *device, struct hpa_command *cmd)
{
	struct hpa_scsi_command *scsi = container_of(cmd, struct hpa_scsi_command, cmd);
	int r = scsi->cdb_bytes ? hpa_submit_scsi(device, scsi) : hpa_submit(device, cmd);

	/* The same errno as dm gives once the suspend is complete */
	return r ?: cmd->reason == HPA_SUSPENDED ? -EAGAIN : 0;
}

/*
 * Run @cmd with a kernel copy of the caller's data. A page fault could need this
 * very device, so no user memory is touched under its lock.
 */
static int submit_with_data(struct hpa_device *device, struct hpa_command *cmd,
			    struct iov_iter *iter)
{
	int r;

	cmd->data_bytes = iov_iter_count(iter);
	if (!cmd->data_bytes)
		return submit(device, cmd);

	/* Zeroed, since some drivers complete a read without filling it */
	cmd->data = vzalloc(cmd->data_bytes);
	if (!cmd->data)
		return -ENOMEM;

	if (cmd->direction == HPA_FROM_HOST &&
	    !copy_from_iter_full(cmd->data, cmd->data_bytes, iter))
		r = -EFAULT;
	else
		r = submit(device, cmd);

	if (!r && cmd->direction == HPA_TO_HOST &&
	    copy_to_iter(cmd->data, cmd->done_bytes, iter) != cmd->done_bytes)
		r = -EFAULT;

	/* As far as a password goes */
	memzero_explicit(cmd->data, min_t(u32, cmd->data_bytes, ATA_SECT_SIZE));
	vfree(cmd->data);
	return r;
}

static int submit_with_buffer(struct hpa_device *device, struct hpa_command *cmd,
			      void __user *buffer, size_t bytes)
{
	struct iovec iov = { buffer, bytes };
	struct iov_iter iter;

	if (!access_ok(buffer, bytes))
		return -EFAULT;
	iov_iter_init(&iter, cmd->direction == HPA_FROM_HOST ? WRITE : READ, &iov, 1, bytes);
	return submit_with_data(device, cmd, &iter);
}

static int submit_sg(struct hpa_device *device, struct hpa_command *cmd,
		     const struct sg_io_hdr *hdr)
{
	struct iovec few[UIO_FASTIOV], *iov = few;
	struct iov_iter iter;
	ssize_t r;

	if (cmd->direction == HPA_NO_DATA)
		return submit(device, cmd);
	if (!hdr->iovec_count)
		return submit_with_buffer(device, cmd, hdr->dxferp, hdr->dxfer_len);

	r = import_iovec(cmd->direction == HPA_FROM_HOST ? WRITE : READ, hdr->dxferp,
			 hdr->iovec_count, ARRAY_SIZE(few), &iov, &iter);
	if (r < 0)
		return r;
	iov_iter_truncate(&iter, hdr->dxfer_len);
	r = submit_with_data(device, cmd, &iter);
	kfree(iov);
	return r;
}

static int get_sg_request(const struct sg_io_hdr *hdr, struct hpa_scsi_command *scsi)
{
	struct hpa_command *cmd = &scsi->cmd;

	if (hdr->interface_id != 'S' || hdr->cmd_len > SG_MAX_CDB_BYTES)
		return -EINVAL;
	if (hdr->dxfer_len > HPA_MAX_TRANSFER_BYTES)
		return -EIO;
	if (hdr->cmd_len < SG_MIN_CDB_BYTES)
		return -EMSGSIZE;

	if (!hdr->dxfer_len)
		cmd->direction = HPA_NO_DATA;
	else if (hdr->dxfer_direction == SG_DXFER_TO_DEV)
		cmd->direction = HPA_FROM_HOST;
	else if (hdr->dxfer_direction == SG_DXFER_FROM_DEV ||
		 hdr->dxfer_direction == SG_DXFER_TO_FROM_DEV)
		cmd->direction = HPA_TO_HOST;
	else
		return -EINVAL;

	scsi->cdb_bytes = min_t(u8, hdr->cmd_len, sizeof(scsi->cdb));
	return copy_from_user(scsi->cdb, hdr->cmdp, scsi->cdb_bytes) ? -EFAULT : 0;
}

static bool may_send(const u8 *cdb, blk_mode_t mode)
{
	enum hpa_io_op op = hpa_cdb_io(cdb);
	bool writes = op == HPA_IO_WRITE || op == HPA_IO_FLUSH;

	if (hpa_is_pass_through(cdb) || (writes && !(mode & BLK_OPEN_WRITE)))
		return capable(CAP_SYS_RAWIO);
	return true;
}

static int put_sg_result(struct sg_io_hdr *hdr, const struct hpa_scsi_command *scsi)
{
	u8 sense[HPA_SENSE_BYTES];
	unsigned int sense_bytes = hpa_encode_sense(scsi, sense);

	hdr->status = sense_bytes ? SAM_STAT_CHECK_CONDITION : SAM_STAT_GOOD;
	hdr->masked_status = hdr->status >> 1;
	hdr->msg_status = 0;
	hdr->host_status = 0;
	hdr->driver_status = sense_bytes ? SG_DRIVER_SENSE : 0;
	hdr->info = sense_bytes ? SG_INFO_CHECK : SG_INFO_OK;
	hdr->resid = hdr->dxfer_len - scsi->cmd.done_bytes;
	hdr->sb_len_wr = hdr->sbp ? min_t(u8, sense_bytes, hdr->mx_sb_len) : 0;
	return hdr->sb_len_wr && copy_to_user(hdr->sbp, sense, hdr->sb_len_wr) ? -EFAULT : 0;
}

static int sg_io(struct hpa_device *device, blk_mode_t mode, struct sg_io_hdr __user *argp)
{
	unsigned long began = jiffies;
	struct hpa_scsi_command scsi = {};
	struct sg_io_hdr hdr;
	int r;

	if (copy_from_user(&hdr, argp, sizeof(hdr)))
		return -EFAULT;
	r = get_sg_request(&hdr, &scsi);
	if (r)
		return r;
	if (!may_send(scsi.cdb, mode))
		return -EPERM;

	scsi.cmd.reason = hpa_decode_cdb(&scsi);
	r = scsi.cmd.reason ? 0 : submit_sg(device, &scsi.cmd, &hdr);
	if (r)
		return r;

	hdr.duration = jiffies_to_msecs(jiffies - began);
	return put_sg_result(&hdr, &scsi) || copy_to_user(argp, &hdr, sizeof(hdr)) ? -EFAULT : 0;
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
	struct hpa_scsi_command scsi = { .cmd = { .direction = HPA_TO_HOST } };
	u8 args[4];
	int r = get_hdio_request(args, sizeof(args), argp);

	if (r)
		return r;
	scsi.cmd.tf = (struct hpa_taskfile) { .command = args[0], .count = args[1], .feature = args[2] };
	return submit_with_buffer(device, &scsi.cmd, argp + sizeof(args), args[3] * ATA_SECT_SIZE) ?:
	       put_hdio_result(&scsi.cmd, args, sizeof(args), argp);
}

static int drive_task(struct hpa_device *device, u8 __user *argp)
{
	struct hpa_scsi_command scsi = { .cmd = {} };
	u8 args[7];
	int r = get_hdio_request(args, sizeof(args), argp);

	if (r)
		return r;
	scsi.cmd.tf = (struct hpa_taskfile) {
		.command = args[0],
		.feature = args[1],
		.count = args[2],
		.lba = args[3] | args[4] << 8 | args[5] << 16,
		.device = args[6],
	};
	r = submit(device, &scsi.cmd);
	if (r)
		return r;

	args[3] = scsi.cmd.tf.lba;
	args[4] = scsi.cmd.tf.lba >> 8;
	args[5] = scsi.cmd.tf.lba >> 16;
	args[6] = scsi.cmd.tf.device;
	return put_hdio_result(&scsi.cmd, args, sizeof(args), argp);
}

/* Words in the CPU's order, and strings in reading order */
static int get_identity(struct hpa_device *device, void __user *argp)
{
	u16 id[ATA_ID_WORDS];
	struct hpa_scsi_command scsi = { .cmd = { .kind = HPA_PEEK_IDENTIFY, .data = (u8 *)id } };
	int i, r = submit(device, &scsi.cmd);

	if (r)
		return r;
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
	struct hpa_scsi_command scsi = { .cmd = { .kind = kind } };

	return submit(device, &scsi.cmd) ?: hpa_errno(scsi.cmd.reason);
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
		return sg_io(device, mode, argp);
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
