// SPDX-License-Identifier: GPL-2.0-only
/* The reads, writes and flushes of the SATA port. Each lasts as long as its backing I/O does. */

#include "drive/command.h"
#include "features/trace/command_event.h"
#include "sata/port/direct-io.h"
#include "sata/port/private.h"

/* From any context */
static void end_slot(struct hpa_slot *slot, enum hpa_reason reason)
{
	struct hpa_taskfile blamed = slot->transfer.io.blamed;
	const struct hpa_taskfile *result = hpa_blames_block(reason) ? &blamed : NULL;
	struct hpa_port *port = slot->port;
	struct hpa_device *device = port->device;
	unsigned long flags;

	trace_hpa_command(device, true, &slot->sent, result ?: &slot->sent.tf, reason);
	spin_lock_irqsave(&port->lock, flags);
	port->driver->done(port->host, slot - port->slots, reason, result);
	port->ended++;
	spin_unlock_irqrestore(&port->lock, flags);

	/* The port may be gone by now. */
	if (wq_has_sleeper(&device->wait))
		wake_up_all(&device->wait);
	hpa_put_busy(device);
}

static bool is_idle(struct hpa_port *port)
{
	bool idle;

	spin_lock_irq(&port->lock);
	idle = port->ended == port->begun;
	spin_unlock_irq(&port->lock);
	return idle;
}

void hpa_drain_port(struct hpa_port *port)
{
	wait_event_idle(port->device->wait, is_idle(port));
}

/* The part of the mapped device whose cached pages have to agree with the transfer */
static struct hpa_cached cached_part(const struct hpa_slot *slot)
{
	const struct hpa_io *io = &slot->transfer.io;
	struct block_device *bdev = slot->port->mapped;

	/* The ranges of a TRIM are in its data. */
	if (io->op == HPA_IO_TRIM)
		return (struct hpa_cached) { bdev, 0, slot->transfer.map->map.size_sectors };
	return (struct hpa_cached) { bdev, io->host_sector, hpa_io_sectors(io) };
}

static void end_in_worker(struct work_struct *work)
{
	struct hpa_slot *slot = container_of(work, struct hpa_slot, work);
	enum hpa_reason reason;

	if (hpa_io_writes(slot->transfer.io.op))
		hpa_drop_cached(cached_part(slot));
	reason = hpa_end_transfer(&slot->transfer, slot->error);
	if (reason)
		hpa_report(slot->port->device, reason, hpa_reasons[reason].text);
	end_slot(slot, reason);
}

static void run_in_worker(struct work_struct *work)
{
	struct hpa_slot *slot = container_of(work, struct hpa_slot, work);
	struct hpa_port *port = slot->port;

	hpa_write_cached(cached_part(slot));
	if (hpa_is_direct(&slot->transfer) || !hpa_io_sectors(&slot->transfer.io)) {
		slot->error = hpa_run_transfer(&slot->transfer, NULL);
	} else {
		/* Memory may be short until this very write has ended. */
		u8 *buffer = kmalloc(HPA_BUFFER_BYTES, GFP_NOIO | __GFP_NORETRY | __GFP_NOWARN);

		if (!buffer)
			mutex_lock(&port->spare_lock);
		slot->error = hpa_run_transfer(&slot->transfer, buffer ?: port->spare);
		if (!buffer)
			mutex_unlock(&port->spare_lock);
		kfree(buffer);
	}
	end_in_worker(work);
}

static void queue_slot(struct hpa_slot *slot, work_func_t function)
{
	INIT_WORK(&slot->work, function);
	queue_work(slot->port->queue, &slot->work);
}

static void end_bio(struct bio *bio)
{
	struct hpa_slot *slot = container_of(bio, struct hpa_slot, bio);
	const struct hpa_io *io = &slot->transfer.io;

	slot->error = bio->bi_status ? -EIO : 0;
	bio_uninit(bio);

	/* A page that was cached during a write may be stale, and only a worker can drop it. */
	if (slot->error || io->failure ||
	    (hpa_io_writes(io->op) && hpa_is_cached(cached_part(slot))))
		queue_slot(slot, end_in_worker);
	else
		end_slot(slot, hpa_end_transfer(&slot->transfer, 0));
}

static bool is_one_bio(const struct hpa_slot *slot)
{
	const struct hpa_transfer *transfer = &slot->transfer;
	struct hpa_extent extent = transfer->io.extents[0];

	if (hpa_io_writes(transfer->io.op) &&
	    hpa_write_sectors(transfer->table, extent.sector, extent.sectors) < extent.sectors)
		return false;
	return !transfer->io.extents[1].sectors && !transfer->io.heals && hpa_is_direct(transfer);
}

void hpa_start_slot(struct hpa_slot *slot, struct scatterlist *list, unsigned int segments)
{
	struct hpa_transfer *transfer = &slot->transfer;
	struct scatterlist *sg;
	unsigned int i;

	slot->port->begun++;
	bio_init(&transfer->data, NULL, slot->vecs, HPA_PORT_SEGMENTS, REQ_OP_READ);
	transfer->alignment = 0;
	for_each_sg(list, sg, segments, i) {
		__bio_add_page(&transfer->data, sg_page(sg), sg->length, sg->offset);
		transfer->alignment |= sg->length | sg->offset;
	}

	if (!is_one_bio(slot) || hpa_is_cached(cached_part(slot))) {
		queue_slot(slot, run_in_worker);
		return;
	}
	hpa_init_direct_bio(transfer, &slot->bio, transfer->io.extents[0]);
	slot->bio.bi_end_io = end_bio;
	submit_bio(&slot->bio);
}
