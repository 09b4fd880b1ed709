// SPDX-License-Identifier: GPL-2.0-only
/*
 * A command from a message or an ioctl: its sender's memory, the wait for its I/O,
 * and what is left behind if the sender stops waiting (rule 25).
 */

#include <linux/slab.h>

#include "ata/execute.h"
#include "drive/command.h"
#include "drive/trace.h"
#include "features/health/medium.h"
#include "scsi/disk.h"
#include "target/compat.h"
#include "target/request.h"

#define PIN_BATCH	32

/**
 * struct user_io - a transfer on a sender's pages, which may outlive its wait
 * @transfer: the I/O
 * @done: it has ended, and the sender is still there
 * @one_gone: the I/O has ended or the sender has left; the second of them cleans up
 * @cleanup: does that for the I/O
 * @overdue: it is counted in the device's field of that name
 * @holds_open: the device is held open for it
 * @fills: the device writes to the pages
 * @pinned: never submitted; it merges the pages into @vecs, and releases them
 * @vecs: room for one for each page
 */
struct user_io {
	struct hpa_transfer transfer;
	struct completion done;
	atomic_t one_gone;
	struct work_struct cleanup;
	bool overdue, holds_open, fills;
	struct bio pinned;
	struct bio_vec vecs[];
};

int hpa_errno(enum hpa_reason reason)
{
	switch (reason) {
	case HPA_OK:
		return 0;
	case HPA_KILLED:
		return -EINTR;
	case HPA_TIMED_OUT:
		return -ETIMEDOUT;
	default:
		return hpa_reasons[reason].busy ? -EBUSY : -EIO;
	}
}

int hpa_ioctl_errno(enum hpa_reason reason)
{
	/* The same errno as dm gives once the suspend is complete */
	if (reason == HPA_SUSPENDED)
		return -EAGAIN;
	return reason == HPA_KILLED || reason == HPA_TIMED_OUT ? hpa_errno(reason) : 0;
}

static void free_io(struct user_io *io)
{
	if (io->pinned.bi_vcnt)
		bio_release_pages(&io->pinned, io->fills);
	kfree(io);
}

static void count_overdue(struct hpa_device *device, struct user_io *io, int change)
{
	if (!io->overdue)
		return;
	device->overdue += change;
	if (io->fills)
		device->overdue_reads += change;
}

static void clean_up_abandoned(struct work_struct *work)
{
	struct user_io *io = container_of(work, struct user_io, cleanup);
	struct hpa_device *device = io->transfer.table->device;

	spin_lock(&device->lock);
	count_overdue(device, io, -1);
	if (io->holds_open)
		hpa_drop_open(hpa_disk(device));
	spin_unlock(&device->lock);
	wake_up_all(&device->wait);
	hpa_put_busy(device);
	free_io(io);
}

static void end_transfer(struct hpa_transfer *transfer)
{
	struct user_io *io = container_of(transfer, struct user_io, transfer);

	if (atomic_xchg(&io->one_gone, true))
		queue_work(hpa_workqueue, &io->cleanup);
	else
		complete(&io->done);
}

/* Return false if the I/O has ended after all. */
static bool abandon(struct hpa_device *device, struct user_io *io, enum hpa_reason reason)
{
	bool abandoned;

	INIT_WORK(&io->cleanup, clean_up_abandoned);
	hpa_stop_transfer(&io->transfer);

	spin_lock(&device->lock);
	abandoned = !atomic_xchg(&io->one_gone, true);
	if (abandoned) {
		/* A dead process has no further use for what it was reading. */
		io->overdue = reason == HPA_TIMED_OUT || !io->fills;
		count_overdue(device, io, 1);
		device->reads_timed_out += io->overdue && io->fills;
		io->holds_open = hpa_hold_open(hpa_disk(device));
	}
	spin_unlock(&device->lock);
	return abandoned;
}

/* Frees @io, now or when it ends. */
static enum hpa_reason wait_for_io(struct hpa_device *device, struct user_io *io, long timeout,
				   struct hpa_taskfile *blamed)
{
	long left = wait_for_completion_killable_timeout(&io->done, timeout);
	enum hpa_reason reason = left < 0 ? HPA_KILLED : HPA_TIMED_OUT;

	if (left <= 0) {
		if (abandon(device, io, reason))
			return reason;
		wait_for_completion(&io->done);
	}

	/* A late failure may only mean that it was told to stop. */
	if (left > 0 || !io->transfer.reason)
		reason = io->transfer.reason;
	*blamed = io->transfer.io.blamed;
	hpa_put_busy(device);
	free_io(io);
	return reason;
}

static struct user_io *alloc_io(unsigned int pages)
{
	struct user_io *io = kmalloc(struct_size(io, vecs, pages), GFP_KERNEL);

	if (!io)
		return NULL;
	memset(io, 0, sizeof(*io));
	io->transfer.end = end_transfer;
	/* After a timeout the sender refills or frees its buffer, and that must not land. */
	io->transfer.copy_writes = true;
	iov_iter_bvec(&io->transfer.pages, READ, io->vecs, 0, 0);
	bio_init(&io->pinned, NULL, io->vecs, pages, REQ_OP_READ);
	hpa_mark_pinned(&io->pinned);
	init_completion(&io->done);
	return io;
}

/* All of it beforehand: a fault could need this very device, and so its map to change. */
static int pin(struct user_io *io, struct iov_iter *data)
{
	size_t total = iov_iter_count(data);

	while (iov_iter_count(data)) {
		struct page *pages[PIN_BATCH], **page = pages;
		size_t offset;
		ssize_t bytes = hpa_pin_pages(data, pages, ARRAY_SIZE(pages), &offset);

		if (bytes <= 0)
			return bytes ?: -EFAULT;
		for (; bytes; offset = 0) {
			u32 len = min_t(size_t, bytes, PAGE_SIZE - offset);

			/* Two pieces of one page must not merge, or it would be released once. */
			if (offset || !bio_add_page(&io->pinned, *page, len, 0))
				__bio_add_page(&io->pinned, *page, len, offset);
			page++;
			bytes -= len;
		}
	}
	io->fills = iov_iter_rw(data) == READ;
	iov_iter_bvec(&io->transfer.pages, iov_iter_rw(data), io->vecs, io->pinned.bi_vcnt, total);
	return 0;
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

/* Return whether @transfer has been started. */
static bool submit(struct hpa_device *device, struct hpa_request *request,
		   struct hpa_sender *sender, struct hpa_transfer *transfer)
{
	if (is_scsi(request))
		return hpa_submit_scsi(device, &request->scsi, sender, transfer);

	/* Rule 48. A message does not go through the bridge. */
	if (request->by_ioctl && hpa_has_quirk(device, HPA_NO_PASSTHROUGH)) {
		request->scsi.cmd.reason = HPA_BRIDGE_REFUSES;
		return false;
	}
	return hpa_submit(device, &request->scsi.cmd, sender, transfer);
}

/* Takes @io over. */
static void run(struct hpa_device *device, struct hpa_request *request, struct user_io *io)
{
	struct hpa_sender sender = {
		.timeout = request->timeout ?: MAX_SCHEDULE_TIMEOUT,
		.own_opens = request->by_ioctl,
		.origin = { .pid = current->pid, .holds = request->by_holder },
	};
	struct hpa_command *cmd = &request->scsi.cmd;
	struct hpa_sent sent = { cmd->tf, cmd->kind, current->pid };

	if (submit(device, request, &sender, &io->transfer))
		cmd->reason = wait_for_io(device, io, sender.timeout, &cmd->io.blamed);
	else
		free_io(io);
	if (hpa_blames_block(cmd->reason))
		cmd->tf = cmd->io.blamed;
	sent.paired = cmd->pair == HPA_PAIR_28;
	sent.enhanced = cmd->is_enhanced;
	if (!is_scsi(request) && sent.kind != HPA_PEEK_IDENTIFY)
		trace_hpa_command(device, false, &sent, &cmd->tf, cmd->reason);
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

int hpa_send(struct hpa_device *device, struct hpa_request *request)
{
	struct user_io *io = alloc_io(0);

	if (!io)
		return -ENOMEM;
	run(device, request, io);
	return 0;
}

static int send_pinned(struct hpa_device *device, struct hpa_request *request,
		       struct iov_iter *data)
{
	struct user_io *io = alloc_io(iov_iter_npages(data, INT_MAX));
	int r;

	if (!io)
		return -ENOMEM;
	request->scsi.cmd.data_bytes = iov_iter_count(data);
	r = pin(io, data);
	if (r)
		free_io(io);
	else
		run(device, request, io);
	return r;
}

/* For the few bytes that the drive itself reads or makes */
static int send_copy(struct hpa_device *device, struct hpa_request *request,
		     struct iov_iter *data)
{
	struct hpa_command *cmd = &request->scsi.cmd;
	int r;

	cmd->data_bytes = min_t(size_t, iov_iter_count(data), HPA_MAX_REPLY_BYTES);
	cmd->data = kzalloc(cmd->data_bytes, GFP_KERNEL);
	if (!cmd->data)
		return -ENOMEM;

	if (cmd->direction == HPA_FROM_HOST &&
	    !copy_from_iter_full(cmd->data, cmd->data_bytes, data))
		r = -EFAULT;
	else
		r = hpa_send(device, request);

	if (!r && cmd->direction == HPA_TO_HOST &&
	    copy_to_iter(cmd->data, cmd->done_bytes, data) != cmd->done_bytes)
		r = -EFAULT;
	kfree_sensitive(cmd->data);
	return r;
}

int hpa_send_user(struct hpa_device *device, struct hpa_request *request, struct iov_iter *data)
{
	if (!iov_iter_count(data))
		return hpa_send(device, request);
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
