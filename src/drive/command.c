// SPDX-License-Identifier: GPL-2.0-only
/* The steps that every command takes, by whichever route it has come. */

#include <linux/dm-ioctl.h>

#include "ata/execute.h"
#include "drive/command.h"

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
enum hpa_reason hpa_wait_to_run(struct hpa_device *device, struct hpa_sender *sender,
				enum hpa_io_op op)
{
	enum hpa_reason left = op ? HPA_OK : hpa_wait(device, sender, command_must_wait);

	return left ?: hpa_is_now(device, HPA_NOW_SUSPENDED) ? HPA_SUSPENDED : HPA_OK;
}

void hpa_change_state(struct hpa_device *device, struct hpa_command *cmd,
		      struct hpa_sender *sender)
{
	struct hpa_change change = { device, device->drive };

	/* Applied even if the drive refused: that still breaks a pair, or uses up a try. */
	hpa_execute(&change.next, cmd);
	/* A SATA disk sees only one place of the data, and one power-on (rule 28). */
	if (device->port && (cmd->kind == HPA_POWER_CYCLE ||
			     change.next.state.offset != device->drive.state.offset))
		change.port_change = HPA_PORT_REPLUG;
	cmd->reason = hpa_apply(&change, sender) ?: cmd->reason;

	if (!cmd->reason && cmd->is_setting)
		device->last_reason = HPA_OK;
}

bool hpa_conclude(struct hpa_device *device, struct hpa_command *cmd, struct hpa_transfer *transfer)
	__releases(&device->lock)
{
	bool has_io = !cmd->reason && cmd->io.op;

	if (has_io)
		cmd->reason = hpa_accept_transfer(device, cmd, transfer);
	hpa_update_watch(device);
	spin_unlock(&device->lock);

	if (cmd->io.op && hpa_reasons[cmd->reason ?: cmd->io.failure].rejects_io)
		atomic64_inc(&device->rejected_io);
	return has_io && !cmd->reason;
}
