// SPDX-License-Identifier: GPL-2.0-only
/* A command from a message or an ioctl: its sender's memory, and the wait for its I/O. */

#include <linux/slab.h>

#include "ata/execute.h"
#include "drive/command.h"
#include "drive/part.h"
#include "scsi/commands.h"
#include "target/compat.h"
#include "target/request.h"

#define PIN_BATCH	32

/* A flush has no pages, so its sender may stop waiting (rule 25). The last user frees this. */
struct flush {
	struct work_struct work;
	struct hpa_transfer transfer;
	struct completion done;
	enum hpa_reason reason;
	refcount_t users;
};

int hpa_errno(enum hpa_reason reason)
{
	if (reason == HPA_KILLED || reason == HPA_TIMED_OUT)
		return reason == HPA_KILLED ? -EINTR : -ETIMEDOUT;
	return !reason ? 0 : hpa_reasons[reason].busy ? -EBUSY : -EIO;
}

int hpa_ioctl_errno(enum hpa_reason reason)
{
	/* The same errno as dm gives once the suspend is complete */
	if (reason == HPA_SUSPENDED)
		return -EAGAIN;
	return reason == HPA_KILLED || reason == HPA_TIMED_OUT ? hpa_errno(reason) : 0;
}

static void put_flush(struct flush *flush)
{
	if (refcount_dec_and_test(&flush->users))
		kfree(flush);
}

static enum hpa_reason finish(struct hpa_transfer *transfer)
{
	enum hpa_reason reason = hpa_end_transfer(transfer, hpa_run_transfer(transfer, NULL));

	hpa_put_busy(transfer->table->device);
	return reason;
}

static void work_on_flush(struct work_struct *work)
{
	struct flush *flush = container_of(work, struct flush, work);

	flush->reason = finish(&flush->transfer);
	complete(&flush->done);
	put_flush(flush);
}

static enum hpa_reason wait_for_flush(const struct hpa_transfer *transfer, long timeout)
{
	struct flush *flush = kmalloc(sizeof(*flush), GFP_NOIO | __GFP_NOFAIL);
	enum hpa_reason reason;

	flush->transfer = *transfer;
	refcount_set(&flush->users, 2);
	init_completion(&flush->done);
	INIT_WORK(&flush->work, work_on_flush);
	queue_work(hpa_workqueue, &flush->work);

	timeout = wait_for_completion_killable_timeout(&flush->done, timeout);
	reason = timeout > 0 ? flush->reason : timeout ? HPA_KILLED : HPA_TIMED_OUT;
	put_flush(flush);
	return reason;
}

static bool is_scsi(const struct hpa_request *request)
{
	return request->scsi.cdb_bytes && !hpa_is_pass_through(request->scsi.cdb);
}

static enum hpa_io_op io_of(const struct hpa_request *request)
{
	return is_scsi(request) ? hpa_cdb_io(request->scsi.cdb) :
				  hpa_command_io(&request->scsi.cmd);
}

/* Return whether @transfer has been accepted. */
static bool submit(struct hpa_device *device, struct hpa_request *request,
		   struct hpa_sender *sender, struct hpa_transfer *transfer)
{
	struct hpa_command *cmd = &request->scsi.cmd;
	enum hpa_io_op op = io_of(request);

	spin_lock(&device->lock);
	/* A message does not go through the bridge that this quirk imitates (rule 48). */
	if (!is_scsi(request) && request->by_ioctl && hpa_has_quirk(device, HPA_NO_PASSTHROUGH))
		cmd->reason = HPA_BRIDGE_REFUSES;
	else
		cmd->reason = hpa_wait_to_run(device, sender, op);

	if (!cmd->reason && is_scsi(request))
		cmd->reason = hpa_execute_scsi(&device->drive, &request->scsi);
	else if (!cmd->reason && op)
		hpa_execute(&device->drive, cmd);
	else if (!cmd->reason)
		hpa_change_state(device, cmd, sender);
	return hpa_conclude(device, cmd, transfer);
}

static void run(struct hpa_device *device, struct hpa_request *request,
		struct hpa_transfer *transfer)
{
	struct hpa_sender sender = { request->timeout ?: MAX_SCHEDULE_TIMEOUT, request->by_ioctl };
	struct hpa_command *cmd = &request->scsi.cmd;
	struct hpa_taskfile sent = cmd->tf;

	if (submit(device, request, &sender, transfer)) {
		cmd->reason = cmd->io.op != HPA_IO_FLUSH ? finish(transfer) :
			      wait_for_flush(transfer, sender.timeout);
		cmd->io.blamed = transfer->io.blamed;
	}
	if (hpa_blames_block(cmd->reason))
		cmd->tf = cmd->io.blamed;
	if (!is_scsi(request))
		hpa_tell_parts(trace, device, &sent, cmd);
	request->scsi.hides_registers = hpa_has_quirk(device, HPA_ZERO_REGISTERS);
	if (!cmd->reason)
		return;

	/* The sectors before a bad one have been transferred. */
	if (!hpa_blames_block(cmd->reason))
		cmd->done_bytes = 0;
	/* Hosts probe for SCSI features all the time, and the drive never sees that. */
	if (!is_scsi(request) || cmd->io.op)
		hpa_report(device, cmd->reason, hpa_reasons[cmd->reason].text);
}

void hpa_send(struct hpa_device *device, struct hpa_request *request)
{
	struct hpa_transfer transfer = {};

	run(device, request, &transfer);
}

/* All of it beforehand: a fault could need this very device, and so its map to change. */
static int pin(struct bio *bio, struct iov_iter *data)
{
	while (iov_iter_count(data)) {
		struct page *pages[PIN_BATCH], **page = pages;
		size_t offset;
		ssize_t bytes = hpa_pin_pages(data, pages, ARRAY_SIZE(pages), &offset);

		if (bytes <= 0)
			return bytes ?: -EFAULT;
		for (; bytes; offset = 0) {
			u32 len = min_t(size_t, bytes, PAGE_SIZE - offset);

			/* Two pieces of one page must not merge, or it would be released once. */
			if (offset || !bio_add_page(bio, *page, len, 0))
				__bio_add_page(bio, *page, len, offset);
			page++;
			bytes -= len;
		}
	}
	return 0;
}

static int send_pinned(struct hpa_device *device, struct hpa_request *request,
		       struct iov_iter *data)
{
	struct hpa_transfer transfer = { .alignment = iov_iter_alignment(data) };
	unsigned int pages = iov_iter_npages(data, INT_MAX);
	struct bio_vec *vecs = kmalloc_array(pages, sizeof(*vecs), GFP_KERNEL);
	int r;

	if (!vecs)
		return -ENOMEM;
	request->scsi.cmd.data_bytes = iov_iter_count(data);
	bio_init(&transfer.data, NULL, vecs, pages, REQ_OP_READ);
	hpa_mark_pinned(&transfer.data);
	r = pin(&transfer.data, data);
	if (!r)
		run(device, request, &transfer);
	bio_release_pages(&transfer.data, iov_iter_rw(data) == READ);
	kfree(vecs);
	return r;
}

/* For the few bytes that the drive itself reads or makes */
static int send_copy(struct hpa_device *device, struct hpa_request *request,
		     struct iov_iter *data)
{
	struct hpa_command *cmd = &request->scsi.cmd;
	int r = 0;

	cmd->data_bytes = min_t(size_t, iov_iter_count(data), HPA_MAX_REPLY_BYTES);
	cmd->data = kzalloc(cmd->data_bytes, GFP_KERNEL);
	if (!cmd->data)
		return -ENOMEM;

	if (cmd->direction == HPA_FROM_HOST &&
	    !copy_from_iter_full(cmd->data, cmd->data_bytes, data))
		r = -EFAULT;
	else
		hpa_send(device, request);

	if (!r && cmd->direction == HPA_TO_HOST &&
	    copy_to_iter(cmd->data, cmd->done_bytes, data) != cmd->done_bytes)
		r = -EFAULT;
	kfree_sensitive(cmd->data);
	return r;
}

int hpa_send_user(struct hpa_device *device, struct hpa_request *request, struct iov_iter *data)
{
	if (!iov_iter_count(data)) {
		hpa_send(device, request);
		return 0;
	}
	if (hpa_io_moves_data(io_of(request)))
		return send_pinned(device, request, data);
	return send_copy(device, request, data);
}

int hpa_send_buffer(struct hpa_device *device, struct hpa_request *request, void __user *buffer,
		    size_t bytes)
{
	struct iovec iov = { buffer, bytes };
	struct iov_iter data;

	if (!access_ok(buffer, bytes))
		return -EFAULT;
	iov_iter_init(&data, request->scsi.cmd.direction == HPA_FROM_HOST ? WRITE : READ, &iov, 1,
		      bytes);
	return hpa_send_user(device, request, &data);
}
