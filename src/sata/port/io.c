// SPDX-License-Identifier: GPL-2.0-only
/* Commands from the SATA port, and taking them back. */

#include "ata/execute.h"
#include "drive/command.h"
#include "drive/trace.h"
#include "features/health/medium.h"
#include "sata/port/private.h"

static void end_abandoned(struct hpa_port *port, bool holds_open)
{
	struct hpa_device *device = port->device;

	spin_lock(&device->lock);
	device->overdue--;
	if (holds_open)
		hpa_drop_open(hpa_disk(device));
	spin_unlock(&device->lock);
	hpa_put_port(port);
}

/* Return false, with nothing done, if it was abandoned and this is not a worker. */
static bool end_slot(struct hpa_slot *slot, bool in_worker)
{
	enum hpa_reason reason = slot->transfer.reason;
	struct hpa_taskfile blamed = slot->transfer.io.blamed;
	const struct hpa_taskfile *result = hpa_blames_block(reason) ? &blamed : NULL;
	struct hpa_port *port = slot->port;
	struct hpa_device *device = port->device;
	bool abandoned, holds_open;
	unsigned long flags;

	spin_lock_irqsave(&port->lock, flags);
	abandoned = slot->abandoned;
	if (abandoned && !in_worker) {
		spin_unlock_irqrestore(&port->lock, flags);
		return false;
	}
	trace_hpa_command(device, true, &slot->sent, result ?: &slot->sent.tf, reason);
	holds_open = slot->holds_open;
	slot->abandoned = false;
	/* Pairs with hpa_port_submit(). */
	smp_store_release(&slot->busy, false);
	if (!abandoned)
		port->driver->done(port->host, slot - port->slots, reason, result);
	spin_unlock_irqrestore(&port->lock, flags);

	/* Only an abandoned transfer keeps the port from being freed by now. */
	if (abandoned)
		end_abandoned(port, holds_open);
	if (wq_has_sleeper(&device->wait))
		wake_up_all(&device->wait);
	hpa_put_busy(device);
	return true;
}

static void end_in_worker(struct work_struct *work)
{
	struct hpa_slot *slot = container_of(work, struct hpa_slot, late_end);
	enum hpa_reason reason = slot->transfer.reason;

	if (reason && !READ_ONCE(slot->transfer.stop))
		hpa_report(slot->port->device, reason, hpa_reasons[reason].text);
	end_slot(slot, true);
}

/* From any context. To report a failure, or end an abandoned transfer, takes the device's lock. */
static void end_transfer(struct hpa_transfer *transfer)
{
	struct hpa_slot *slot = container_of(transfer, struct hpa_slot, transfer);

	if (likely(!transfer->reason) && end_slot(slot, false))
		return;
	INIT_WORK(&slot->late_end, end_in_worker);
	queue_work(slot->port->path.queue, &slot->late_end);
}

static void fill_slot(struct hpa_port *port, struct hpa_slot *slot, enum hpa_direction direction,
		      struct scatterlist *list, unsigned int segments)
{
	struct hpa_transfer *transfer = &slot->transfer;
	struct scatterlist *sg;
	size_t bytes = 0;
	unsigned int i;

	for_each_sg(list, sg, segments, i) {
		slot->vecs[i] = (struct bio_vec) { sg_page(sg), sg->length, sg->offset };
		bytes += sg->length;
	}
	iov_iter_bvec(&transfer->pages, direction == HPA_FROM_HOST ? WRITE : READ, slot->vecs,
		      segments, bytes);
	transfer->end = end_transfer;
	transfer->path = &port->path;
	transfer->copy_reads = !port->lends;
	transfer->copy_writes = !port->lends;
	slot->port = port;
}

/* For the one sector that the drive itself reads or makes */
static noinline bool submit_copy(struct hpa_port *port, struct hpa_command *cmd,
				 struct hpa_transfer *transfer, struct scatterlist *list,
				 unsigned int segments)
{
	u8 data[ATA_SECT_SIZE] = {};
	bool started;

	cmd->data = data;
	cmd->data_bytes = min_t(u32, cmd->data_bytes, sizeof(data));
	if (cmd->direction == HPA_FROM_HOST)
		sg_copy_to_buffer(list, segments, data, cmd->data_bytes);
	started = hpa_submit_by_port(port->device, cmd, &port->sender, transfer);
	if (!cmd->reason && cmd->direction == HPA_TO_HOST)
		sg_copy_from_buffer(list, segments, data, cmd->done_bytes);
	memzero_explicit(data, sizeof(data));
	cmd->data = NULL;
	return started;
}

bool hpa_port_submit(struct hpa_port *port, unsigned int tag, struct hpa_command *cmd,
		     const struct hpa_origin *origin, struct scatterlist *list,
		     unsigned int segments)
{
	struct hpa_sent sent = { cmd->tf, HPA_ATA, origin->pid, cmd->pair == HPA_PAIR_28 };
	struct hpa_slot *slot = &port->slots[tag];
	struct hpa_transfer *transfer = NULL;
	bool started;

	port->sender.timeout = MAX_SCHEDULE_TIMEOUT;
	port->sender.origin = *origin;
	port->sender.recovers = tag == HPA_PORT_OWN_TAG;

	/* A slot that is busy was abandoned, most likely by an earlier try of this command. */
	if (unlikely(READ_ONCE(slot->busy)))
		cmd->reason = hpa_await_overdue(port->device, cmd, &port->sender);

	/* Pairs with end_slot(). */
	if (likely(!smp_load_acquire(&slot->busy))) {
		fill_slot(port, slot, cmd->direction, list, segments);
		transfer = &slot->transfer;
		slot->sent = sent;
		slot->busy = true;
	}

	if (unlikely(cmd->reason))
		started = false;
	else if (hpa_io_moves_data(hpa_command_io(cmd)))
		started = hpa_submit_by_port(port->device, cmd, &port->sender, transfer);
	else
		started = submit_copy(port, cmd, transfer, list, segments);
	if (started)
		return true;

	if (transfer)
		slot->busy = false;
	if (hpa_blames_block(cmd->reason))
		cmd->tf = cmd->io.blamed;
	/* libata has taken it back while it waited for a stalled transfer. */
	if (cmd->reason == HPA_KILLED && READ_ONCE(port->device->overdue))
		cmd->reason = HPA_TIMED_OUT;
	sent.enhanced = cmd->is_enhanced;
	trace_hpa_command(port->device, true, &sent, &cmd->tf, cmd->reason);
	if (cmd->reason && cmd->reason != HPA_UNPLUGGED && cmd->reason != HPA_KILLED)
		hpa_report(port->device, cmd->reason, hpa_reasons[cmd->reason].text);
	return false;
}
EXPORT_SYMBOL_GPL(hpa_port_submit);

u8 hpa_port_error(enum hpa_reason reason)
{
	return hpa_reasons[reason].ata_error ?: ATA_ABORTED;
}
EXPORT_SYMBOL_GPL(hpa_port_error);

struct hpa_sense hpa_port_sense(enum hpa_reason reason)
{
	return hpa_disk_sense(reason);
}
EXPORT_SYMBOL_GPL(hpa_port_sense);

/* Like a sender that has timed out (rule 25) */
static void abandon(struct hpa_port *port, struct hpa_slot *slot)
{
	struct hpa_device *device = port->device;
	bool holds_open, abandoned;

	spin_lock(&device->lock);
	holds_open = hpa_hold_open(hpa_disk(device));

	spin_lock_irq(&port->lock);
	abandoned = slot->busy && !slot->abandoned;
	if (abandoned) {
		slot->abandoned = true;
		slot->holds_open = holds_open;
		kref_get(&port->users);
		device->overdue++;
	}
	spin_unlock_irq(&port->lock);

	if (holds_open && !abandoned)
		hpa_drop_open(hpa_disk(device));
	spin_unlock(&device->lock);
}

static void set_recalled(struct hpa_port *port, bool recalled)
{
	spin_lock(&port->device->lock);
	port->sender.recalled = recalled;
	spin_unlock(&port->device->lock);
	wake_up_all(&port->device->wait);
}

void hpa_port_recall(struct hpa_port *port, struct kthread_work *submitter)
{
	struct hpa_slot *slot;

	set_recalled(port, true);
	kthread_flush_work(submitter);
	set_recalled(port, false);

	for (slot = port->slots; slot < port->slots + HPA_PORT_TAGS; slot++) {
		if (!READ_ONCE(slot->busy))
			continue;
		hpa_stop_transfer(&slot->transfer);
		if (slot->transfer.direct)
			wait_event_idle(port->device->wait, !READ_ONCE(slot->busy));
		else
			abandon(port, slot);
	}

	/* The driver may still be hearing of the last of them. */
	spin_lock_irq(&port->lock);
	spin_unlock_irq(&port->lock);
}
EXPORT_SYMBOL_GPL(hpa_port_recall);

bool hpa_port_is_asleep(struct hpa_port *port)
{
	return hpa_is_now(port->device, HPA_NOW_SLEEPING);
}
EXPORT_SYMBOL_GPL(hpa_port_is_asleep);

bool hpa_port_has_quirk(struct hpa_port *port, enum hpa_feature quirk)
{
	return hpa_has_quirk(port->device, quirk);
}
EXPORT_SYMBOL_GPL(hpa_port_has_quirk);

bool hpa_port_awaits_erase(struct hpa_port *port)
{
	return hpa_is_now(port->device, HPA_NOW_DISK_ERASING);
}
EXPORT_SYMBOL_GPL(hpa_port_awaits_erase);

void hpa_port_await_resume(struct hpa_port *port)
{
	spin_lock(&port->device->lock);
	port->sender.timeout = MAX_SCHEDULE_TIMEOUT;
	hpa_wait(port->device, &port->sender, HPA_PORT_TO_RECOVER);
	spin_unlock(&port->device->lock);
}
EXPORT_SYMBOL_GPL(hpa_port_await_resume);
