// SPDX-License-Identifier: GPL-2.0-only
/* The one path by which every command runs. */

#include <linux/dm-ioctl.h>

#include "ata/execute.h"
#include "device/command.h"
#include "device/job.h"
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

static bool may_transfer(const struct hpa_device *device)
{
	return device->suspended || !device->overdue;
}

static bool may_change(const struct hpa_device *device)
{
	return device->suspended || !device->job.users;
}

/* I/O waits for no change of state, and the rest for no I/O. */
static enum hpa_reason wait_for_turn(struct hpa_device *device, struct hpa_sender *sender,
				     enum hpa_io_op op)
{
	bool writes = op == HPA_IO_WRITE || op == HPA_IO_WRITE_FUA;
	unsigned int reads_timed_out = device->reads_timed_out;
	enum hpa_reason reason;

	/* Rule 25. Such a read may yet fill the very pages that this write would send. */
	if (writes && device->overdue_reads)
		return HPA_TIMED_OUT;

	reason = hpa_wait_locked(device, sender, op ? may_transfer : may_change);
	if (!reason && writes && device->reads_timed_out != reads_timed_out)
		return HPA_TIMED_OUT;
	return reason ?: device->suspended ? HPA_SUSPENDED : HPA_OK;
}

static void change_state(struct hpa_device *device, struct hpa_command *cmd,
			 struct hpa_sender *sender)
{
	struct hpa_drive next = device->drive;

	/* Applied even if the drive refused: that still breaks a pair, or uses up a try. */
	hpa_execute(&next, cmd);
	if (hpa_needs_job(&device->drive, &next))
		cmd->reason = hpa_run_job(device, &next, sender);
	else
		hpa_set_drive(device, &next);
	memzero_explicit(&next, sizeof(next));

	if (!cmd->reason && cmd->is_setting)
		device->last_reason = HPA_OK;
}

/* Drops the lock. */
static bool conclude(struct hpa_device *device, struct hpa_command *cmd,
		     struct hpa_transfer *transfer)
	__releases(&device->lock)
{
	bool has_io = !cmd->reason && cmd->io.op;

	if (has_io)
		cmd->reason = hpa_accept_transfer(device, cmd, transfer);
	spin_unlock(&device->lock);

	if (cmd->reason == HPA_PAST_MAX || cmd->reason == HPA_ACROSS_WRAP)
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
	return conclude(device, &scsi->cmd, transfer);
}
