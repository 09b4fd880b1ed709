// SPDX-License-Identifier: GPL-2.0-only
/* Commands from the SATA port: what they wait for, and taking them back (rules 26 to 29). */

#include "ata/execute.h"
#include "drive/command.h"
#include "features/trace/command_event.h"
#include "sata/port/private.h"
#include "sata/port/rules.h"

/* A job that is still running may need the disk's cached writes. */
static bool io_is_held(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_SUSPENDED) && !hpa_is_now(device, HPA_NOW_JOB_RUNNING);
}

/* At shutdown nobody is left to resume a device. */
static bool io_must_wait(const struct hpa_device *device)
{
	return io_is_held(device) && !hpa_is_now(device, HPA_NOW_DISK_CUT) &&
	       system_state <= SYSTEM_RUNNING;
}

/* A disk that is being plugged sends commands, so the port never waits for the plug. */
static bool setting_must_wait(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_SUSPENDED) &&
	       !hpa_is_now(device, HPA_NOW_DISK_CUT | HPA_NOW_DISK_SYNCING);
}

static void set(struct hpa_port *port, struct hpa_command *cmd)
{
	struct hpa_device *device = port->device;

	WRITE_ONCE(port->is_setting, true);
	cmd->reason = hpa_wait(device, &port->sender, setting_must_wait);
	if (!cmd->reason && hpa_is_now(device, HPA_NOW_DISK_CUT))
		cmd->reason = HPA_UNPLUGGED;
	/* libata holds the disk's writes back behind this command. */
	else if (!cmd->reason && hpa_is_now(device, HPA_NOW_DISK_SYNCING))
		cmd->reason = HPA_PORT_BUSY;
	else if (!cmd->reason)
		hpa_change_state(device, cmd, &port->sender);
	WRITE_ONCE(port->is_setting, false);
}

/* A question is answered at once: libata gives up a disk that does not identify itself. */
static bool submit(struct hpa_port *port, struct hpa_command *cmd, enum hpa_io_op op,
		   struct hpa_transfer *transfer)
{
	struct hpa_device *device = port->device;

	spin_lock(&device->lock);
	if (!op && hpa_is_setting(cmd)) {
		set(port, cmd);
	} else {
		if (op && unlikely(io_must_wait(device)))
			cmd->reason = hpa_wait(device, &port->sender, io_must_wait);
		if (!cmd->reason)
			hpa_execute(&device->drive, cmd);
	}

	if (!cmd->reason && cmd->io.op) {
		/* A disk that is cut off reaches no data (rule 28). */
		if (hpa_is_now(device, HPA_NOW_DISK_CUT) && cmd->io.op != HPA_IO_FLUSH)
			cmd->reason = HPA_UNPLUGGED;
		else if (io_is_held(device))
			cmd->reason = HPA_SUSPENDED;
	}
	return hpa_conclude(device, cmd, transfer);
}

/* For the one sector that the drive itself reads or makes */
static noinline bool submit_copy(struct hpa_port *port, struct hpa_command *cmd,
				 struct hpa_transfer *transfer, struct scatterlist *list,
				 unsigned int segments)
{
	u8 data[ATA_SECT_SIZE] = {};
	bool has_io;

	cmd->data = data;
	cmd->data_bytes = min_t(u32, cmd->data_bytes, sizeof(data));
	if (cmd->direction == HPA_FROM_HOST)
		sg_copy_to_buffer(list, segments, data, cmd->data_bytes);
	has_io = submit(port, cmd, hpa_command_io(cmd), transfer);
	if (!cmd->reason && cmd->direction == HPA_TO_HOST)
		sg_copy_from_buffer(list, segments, data, cmd->done_bytes);
	memzero_explicit(data, sizeof(data));
	cmd->data = NULL;
	return has_io;
}

bool hpa_port_submit(struct hpa_port *port, unsigned int tag, struct hpa_command *cmd,
		     enum hpa_origin origin, struct scatterlist *list, unsigned int segments)
{
	struct hpa_slot *slot = &port->slots[tag];
	enum hpa_io_op op = hpa_command_io(cmd);

	slot->sent = (struct hpa_sent) {
		cmd->tf, HPA_ATA, origin == HPA_FROM_KERNEL ? 0 : -1, cmd->pair == HPA_PAIR_28,
	};
	port->sender.by_guest = origin == HPA_FROM_GUEST;
	if (hpa_io_moves_data(op) ? submit(port, cmd, op, &slot->transfer) :
				    submit_copy(port, cmd, &slot->transfer, list, segments)) {
		hpa_start_slot(slot, list, segments);
		return true;
	}

	if (hpa_blames_block(cmd->reason))
		cmd->tf = cmd->io.blamed;
	slot->sent.enhanced = cmd->is_enhanced;
	trace_hpa_command(port->device, true, &slot->sent, &cmd->tf, cmd->reason);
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

static void set_recalled(struct hpa_port *port, bool recalled)
{
	spin_lock(&port->device->lock);
	port->sender.recalled = recalled;
	spin_unlock(&port->device->lock);
	wake_up_all(&port->device->wait);
}

void hpa_port_recall(struct hpa_port *port, struct kthread_work *submitter)
{
	set_recalled(port, true);
	kthread_flush_work(submitter);
	set_recalled(port, false);
	hpa_drain_port(port);
}
EXPORT_SYMBOL_GPL(hpa_port_recall);

bool hpa_port_may_time_out(struct hpa_port *port)
{
	return READ_ONCE(port->is_setting) &&
	       !hpa_is_now(port->device, HPA_NOW_SLEEPING | HPA_NOW_DISK_ERASING);
}
EXPORT_SYMBOL_GPL(hpa_port_may_time_out);

bool hpa_port_has_quirk(struct hpa_port *port, enum hpa_feature quirk)
{
	return hpa_has_quirk(port->device, quirk);
}
EXPORT_SYMBOL_GPL(hpa_port_has_quirk);

void hpa_port_await_resume(struct hpa_port *port)
{
	spin_lock(&port->device->lock);
	hpa_wait(port->device, &port->sender, io_must_wait);
	spin_unlock(&port->device->lock);
}
EXPORT_SYMBOL_GPL(hpa_port_await_resume);
