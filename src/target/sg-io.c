// SPDX-License-Identifier: GPL-2.0-only
/* SG_IO, with the errnos and privileges of a SATA disk. */

#include <linux/slab.h>
#include <scsi/scsi.h>

#include "scsi/commands.h"
#include "target/methods.h"
#include "target/request.h"

#define SG_MIN_CDB_BYTES	6
#define SG_MAX_CDB_BYTES	32
#define SG_DRIVER_SENSE		0x08

static int send(struct hpa_device *device, struct hpa_request *request,
		const struct sg_io_hdr *hdr)
{
	enum hpa_direction direction = request->scsi.cmd.direction;
	struct iovec few[UIO_FASTIOV], *iov = few;
	struct iov_iter data;
	ssize_t r;

	if (direction == HPA_NO_DATA)
		return hpa_send_buffer(device, request, NULL, 0);
	if (!hdr->iovec_count)
		return hpa_send_buffer(device, request, hdr->dxferp, hdr->dxfer_len);

	r = import_iovec(direction == HPA_FROM_HOST ? WRITE : READ, hdr->dxferp, hdr->iovec_count,
			 ARRAY_SIZE(few), &iov, &data);
	if (r < 0)
		return r;
	iov_iter_truncate(&data, hdr->dxfer_len);
	r = hpa_send_user(device, request, &data);
	kfree(iov);
	return r;
}

/* Some programs give seconds by mistake, and rely on the floor that a real disk has. */
static long timeout_of(const struct sg_io_hdr *hdr)
{
	if (!hdr->timeout)
		return BLK_DEFAULT_SG_TIMEOUT;
	return hdr->timeout < MSEC_PER_SEC ? BLK_MIN_SG_TIMEOUT : msecs_to_jiffies(hdr->timeout);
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
	bool timed_out = scsi->cmd.reason == HPA_TIMED_OUT;
	unsigned int sense_bytes = timed_out ? 0 : hpa_encode_sense(scsi, sense);

	hdr->status = sense_bytes ? SAM_STAT_CHECK_CONDITION : SAM_STAT_GOOD;
	hdr->masked_status = hdr->status >> 1;
	hdr->msg_status = 0;
	hdr->host_status = timed_out ? DID_TIME_OUT : 0;
	hdr->driver_status = sense_bytes ? SG_DRIVER_SENSE : 0;
	hdr->info = sense_bytes || timed_out ? SG_INFO_CHECK : SG_INFO_OK;
	hdr->resid = hdr->dxfer_len - scsi->cmd.done_bytes;
	hdr->sb_len_wr = hdr->sbp ? min_t(u8, sense_bytes, hdr->mx_sb_len) : 0;
	return hdr->sb_len_wr && copy_to_user(hdr->sbp, sense, hdr->sb_len_wr) ? -EFAULT : 0;
}

int hpa_sg_io(struct hpa_device *device, blk_mode_t mode, struct sg_io_hdr __user *argp)
{
	struct hpa_request request = { .by_ioctl = true };
	struct hpa_scsi_command *scsi = &request.scsi;
	unsigned long began = jiffies;
	struct sg_io_hdr hdr;
	int r;

	if (copy_from_user(&hdr, argp, sizeof(hdr)))
		return -EFAULT;
	r = get_sg_request(&hdr, scsi);
	if (r)
		return r;
	if (!may_send(scsi->cdb, mode))
		return -EPERM;

	request.timeout = timeout_of(&hdr);
	scsi->cmd.reason = hpa_decode_cdb(scsi);
	r = scsi->cmd.reason ? 0 : send(device, &request, &hdr);
	if (!r && scsi->cmd.reason != HPA_TIMED_OUT)
		r = hpa_ioctl_errno(scsi->cmd.reason);
	if (r)
		return r;

	hdr.duration = jiffies_to_msecs(jiffies - began);
	return put_sg_result(&hdr, scsi) || copy_to_user(argp, &hdr, sizeof(hdr)) ? -EFAULT : 0;
}
