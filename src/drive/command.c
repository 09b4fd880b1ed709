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

static bool command_must_wait(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_JOB_TAKEN | HPA_NOW_DISK_PLUGGING) &&
	       !hpa_is_now(device, HPA_NOW_SUSPENDED);
}

/* I/O waits for no change of state, and the other commands wait for no I/O. */
static enum hpa_reason wait_to_run(struct hpa_device *device, struct hpa_sender *sender,
				   enum hpa_io_op op)
{
	enum hpa_reason left = op ? HPA_OK : hpa_wait(device, sender, command_must_wait);

	return left ?: hpa_is_now(device, HPA_NOW_SUSPENDED) ? HPA_SUSPENDED : HPA_OK;
}

static bool disk_is_plugging(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_DISK_PLUGGING) && !hpa_is_now(device, HPA_NOW_SUSPENDED);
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
		hpa_wait(device, sender, disk_is_plugging);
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

void hpa_change_state(struct hpa_device *device, struct hpa_command *cmd, struct hpa_sender *sender)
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

bool hpa_conclude(struct hpa_device *device, struct hpa_command *cmd, struct hpa_transfer *transfer)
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
	return has_io && !cmd->reason;
}

bool hpa_submit(struct hpa_device *device, struct hpa_command *cmd, struct hpa_sender *sender,
		struct hpa_transfer *transfer)
{
	enum hpa_io_op op = hpa_command_io(cmd);

	spin_lock(&device->lock);
	cmd->reason = wait_to_run(device, sender, op);
	if (!cmd->reason && op)
		hpa_execute(&device->drive, cmd);
	else if (!cmd->reason)
		hpa_change_state(device, cmd, sender);
	return hpa_conclude(device, cmd, transfer);
}

bool hpa_submit_scsi(struct hpa_device *device, struct hpa_scsi_command *scsi,
		     struct hpa_sender *sender, struct hpa_transfer *transfer)
{
	spin_lock(&device->lock);
	scsi->cmd.reason = wait_to_run(device, sender, hpa_cdb_io(scsi->cdb)) ?:
			   hpa_execute_scsi(&device->drive, scsi);
	scsi->cmd.tf = hpa_registers_for(&device->drive, &scsi->cmd.io);
	return hpa_conclude(device, &scsi->cmd, transfer);
}

enum hpa_reason hpa_submit_port_change(struct hpa_device *device, enum hpa_port_change change,
				       const struct hpa_front_end *attacher)
{
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT };
	enum hpa_reason reason;
	struct hpa_drive next;
	bool applies;

	spin_lock(&device->lock);
	reason = wait_to_run(device, &sender, HPA_IO_NONE);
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
	reason = wait_to_run(device, &sender, HPA_IO_NONE) ?: hpa_why_busy(&device->drive);
	next = device->drive;
	strscpy_pad(next.state.nv.note, note, HPA_NOTE_BYTES);
	if (!reason && hpa_needs_job(&device->drive, &next))
		reason = run_job(device, &next, HPA_PORT_KEEP, device->front_end, &sender);
	spin_unlock(&device->lock);
	memzero_explicit(&next, sizeof(next));
	return reason;
}
