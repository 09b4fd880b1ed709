// SPDX-License-Identifier: GPL-2.0-only
/* The one path by which every command runs. */

#include <linux/dm-ioctl.h>

#include "ata/execute.h"
#include "drive/command.h"
#include "drive/job.h"
#include "features/erase/dm-eraser.h"
#include "features/health/dm-io.h"
#include "features/health/medium.h"
#include "scsi/disk.h"

void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text)
{
	char name[DM_NAME_LEN] = "";

	spin_lock(&device->lock);
	device->last_reason = reason;
	spin_unlock(&device->lock);

	if (!__ratelimit(&device->log_limit))
		return;
	dm_copy_name_and_uuid(device->md, name, NULL);
	DMWARN("%s (%s): refused: %s: %s", name, dm_device_name(device->md),
	       hpa_reasons[reason].name, text);
}

static enum hpa_wait transfer_wait_of(const struct hpa_sender *sender)
{
	if (!sender->by_port)
		return HPA_NODE_TO_TRANSFER;
	return sender->recovers ? HPA_PORT_TO_RECOVER : HPA_PORT_TO_TRANSFER;
}

static enum hpa_reason wait_to_transfer(struct hpa_device *device, struct hpa_sender *sender,
					enum hpa_io_op op)
{
	bool writes = hpa_io_writes(op);
	unsigned int reads_timed_out = device->reads_timed_out;
	enum hpa_reason left;

	/* Rule 25. Such a read may yet fill the very pages that this write would send. */
	if (writes && device->overdue_reads)
		return HPA_TIMED_OUT;

	left = hpa_wait(device, sender, transfer_wait_of(sender));
	return !left && writes && device->reads_timed_out != reads_timed_out ? HPA_TIMED_OUT : left;
}

/* For a command to the mapped device */
static enum hpa_reason wait_for_turn(struct hpa_device *device, struct hpa_sender *sender,
				     enum hpa_io_op op)
{
	enum hpa_reason left = op ? wait_to_transfer(device, sender, op) :
				    hpa_wait(device, sender, HPA_NODE_TO_COMMAND);

	return left ?: hpa_is_now(device, HPA_NOW_SUSPENDED) ? HPA_SUSPENDED : HPA_OK;
}

/* Rule 28 */
static enum hpa_port_change port_change_for(const struct hpa_device *device,
					    const struct hpa_command *cmd,
					    const struct hpa_drive *next)
{
	bool replugs = cmd->kind == HPA_POWER_CYCLE ||
		       next->state.offset != device->drive.state.offset;

	return replugs && device->port ? HPA_PORT_REPLUG : HPA_PORT_KEEP;
}

static enum hpa_reason run_job(struct hpa_device *device, const struct hpa_drive *next,
			       enum hpa_port_change change, const struct hpa_front_end *front_end,
			       struct hpa_sender *sender)
{
	enum hpa_reason reason = hpa_run_job(device, next, change, front_end, sender);

	/* The result stands even if the sender cannot stay. A disk cannot see itself go. */
	if (!reason && change && !sender->by_port)
		hpa_wait(device, sender, HPA_NODE_FOR_DISK);
	return reason;
}

/* A sanitize goes on in the background, and the other erase ends before its command. */
static enum hpa_reason start_erase(struct hpa_device *device, const struct hpa_drive *next,
				   struct hpa_sender *sender)
{
	enum hpa_reason reason;

	hpa_plan_erase(device, next);
	hpa_wake_eraser(device);
	reason = hpa_run_job(device, next, HPA_PORT_KEEP, device->front_end, sender);
	return reason || !next->state.erase ? reason : hpa_await_erase(device, sender);
}

static void change_state(struct hpa_device *device, struct hpa_command *cmd,
			 struct hpa_sender *sender)
{
	struct hpa_drive next = device->drive;
	enum hpa_port_change change;

	/* Applied even if the drive refused: that still breaks a pair, or uses up a try. */
	hpa_execute(&next, cmd);
	change = port_change_for(device, cmd, &next);
	if (hpa_is_erasing(&next) && !hpa_is_erasing(&device->drive))
		cmd->reason = start_erase(device, &next, sender);
	else if (change || hpa_needs_job(&device->drive, &next))
		cmd->reason = run_job(device, &next, change, device->front_end, sender);
	else
		hpa_set_drive(device, &next);
	memzero_explicit(&next, sizeof(next));

	if (!cmd->reason && cmd->is_setting)
		device->last_reason = HPA_OK;
}

static bool map_has_refused(const struct hpa_command *cmd)
{
	switch (cmd->reason) {
	case HPA_PAST_MAX:
	case HPA_ACROSS_WRAP:
	case HPA_NO_SUCH_BLOCK:
	case HPA_BAD_SECTOR:
	case HPA_DEAD_SECTOR:
		return true;
	case HPA_DRIVE_LOCKED:
	case HPA_ERASING:
	case HPA_SANITIZE_HAS_FAILED:
		return cmd->io.op;
	default:
		return false;
	}
}

/* Drops the lock. */
static bool conclude(struct hpa_device *device, struct hpa_command *cmd,
		     struct hpa_transfer *transfer)
	__releases(&device->lock)
{
	bool has_io = !cmd->reason && cmd->io.op;

	if (has_io)
		cmd->reason = hpa_accept_transfer(device, cmd, transfer);
	else
		hpa_update_watch(device);
	spin_unlock(&device->lock);

	if (unlikely(cmd->reason ? map_has_refused(cmd) : cmd->io.failure))
		atomic64_inc(&device->rejected_io);
	if (cmd->reason || !has_io)
		return false;
	hpa_start_transfer(transfer);
	return true;
}

bool hpa_submit(struct hpa_device *device, struct hpa_command *cmd, struct hpa_sender *sender,
		struct hpa_transfer *transfer)
{
	enum hpa_io_op op = hpa_command_io(cmd);

	spin_lock(&device->lock);
	cmd->reason = wait_for_turn(device, sender, op);
	if (!cmd->reason && op)
		hpa_execute(&device->drive, cmd);
	else if (!cmd->reason)
		change_state(device, cmd, sender);
	return conclude(device, cmd, transfer);
}

bool hpa_submit_scsi(struct hpa_device *device, struct hpa_scsi_command *scsi,
		     struct hpa_sender *sender, struct hpa_transfer *transfer)
{
	spin_lock(&device->lock);
	scsi->cmd.reason = wait_for_turn(device, sender, hpa_cdb_io(scsi->cdb)) ?:
			   hpa_execute_scsi(&device->drive, scsi);
	scsi->cmd.tf = hpa_registers_for(&device->drive, &scsi->cmd.io);
	return conclude(device, &scsi->cmd, transfer);
}

enum hpa_reason hpa_submit_port_change(struct hpa_device *device, enum hpa_port_change change,
				       const struct hpa_front_end *attacher)
{
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT };
	enum hpa_reason reason;
	struct hpa_drive next;
	bool applies;

	spin_lock(&device->lock);
	reason = wait_for_turn(device, &sender, HPA_IO_NONE);
	next = device->drive;
	/* Rule 48 */
	if (change == HPA_PORT_REPLUG)
		next.state.boot_frozen = 0;
	applies = device->port ? change != HPA_PORT_ATTACH : change == HPA_PORT_ATTACH;
	if (!reason && applies)
		reason = run_job(device, &next, change, device->front_end ?: attacher, &sender);
	else if (!reason && change == HPA_PORT_REPLUG)
		reason = HPA_NOT_ATTACHED;
	spin_unlock(&device->lock);
	memzero_explicit(&next, sizeof(next));
	return reason;
}

enum hpa_reason hpa_submit_note(struct hpa_device *device, const char *note)
{
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT };
	enum hpa_reason reason;
	struct hpa_drive next;

	spin_lock(&device->lock);
	reason = wait_for_turn(device, &sender, HPA_IO_NONE) ?: hpa_why_busy(&device->drive);
	next = device->drive;
	strscpy_pad(next.state.nv.note, note, HPA_NOTE_BYTES);
	if (!reason && hpa_needs_job(&device->drive, &next))
		reason = run_job(device, &next, HPA_PORT_KEEP, device->front_end, &sender);
	spin_unlock(&device->lock);
	memzero_explicit(&next, sizeof(next));
	return reason;
}

/* Rules 28 and 29 */
static enum hpa_reason check_port_io(const struct hpa_device *device, enum hpa_io_op op,
				     const struct hpa_transfer *transfer)
{
	if (hpa_is_now(device, HPA_NOW_DISK_CUT) && op != HPA_IO_FLUSH)
		return HPA_UNPLUGGED;
	if (device->overdue || !transfer)
		return HPA_TIMED_OUT;
	return hpa_is_held_up(device, HPA_PORT_TO_TRANSFER) ? HPA_SUSPENDED : HPA_OK;
}

static enum hpa_reason wait_to_set_by_port(struct hpa_device *device, struct hpa_sender *sender)
{
	enum hpa_reason left = hpa_wait(device, sender, HPA_PORT_TO_SET);

	if (left)
		return left;
	if (hpa_is_now(device, HPA_NOW_DISK_CUT))
		return HPA_UNPLUGGED;
	/* libata holds the disk's writes back behind this command. */
	return hpa_is_now(device, HPA_NOW_DISK_SYNCING) ? HPA_PORT_BUSY : HPA_OK;
}

enum hpa_reason hpa_await_overdue(struct hpa_device *device, const struct hpa_command *cmd,
				  struct hpa_sender *sender)
{
	enum hpa_io_op op = hpa_command_io(cmd);
	enum hpa_reason reason;

	spin_lock(&device->lock);
	reason = op ? wait_to_transfer(device, sender, op) : HPA_OK;
	spin_unlock(&device->lock);
	return reason;
}

/* A question is answered at once: libata gives up a disk that does not identify itself. */
bool hpa_submit_by_port(struct hpa_device *device, struct hpa_command *cmd,
			struct hpa_sender *sender, struct hpa_transfer *transfer)
{
	enum hpa_io_op op = hpa_command_io(cmd);
	bool sets = !op && hpa_is_setting(cmd);

	spin_lock(&device->lock);
	if (sets)
		cmd->reason = wait_to_set_by_port(device, sender);
	else if (op)
		cmd->reason = wait_to_transfer(device, sender, op);

	if (!cmd->reason && sets)
		change_state(device, cmd, sender);
	else if (!cmd->reason)
		hpa_execute(&device->drive, cmd);

	if (!cmd->reason && cmd->io.op)
		cmd->reason = check_port_io(device, cmd->io.op, transfer);
	return conclude(device, cmd, transfer);
}
