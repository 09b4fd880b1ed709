// SPDX-License-Identifier: GPL-2.0-only
/* The one path by which every command runs and its result is put into effect. */

#include <linux/dm-ioctl.h>

#include "ata/execute.h"
#include "device/cache.h"
#include "device/command.h"
#include "device/device.h"
#include "device/io.h"
#include "device/metadata.h"
#include "scsi/disk.h"

/* Rule 20. New bios take the new map at once, while those of the old one drain. */
static void publish_map(struct hpa_device *device, const struct hpa_map *map,
			struct hpa_switch *sw)
{
	struct hpa_map *spare = &device->maps[hpa_current_map(device) == &device->maps[0]];

	*spare = *map;
	hpa_switch_begin(sw);
	rcu_assign_pointer(device->map, spare);
	hpa_switch_resize(sw);
	synchronize_srcu_expedited(&device->in_flight);
	hpa_switch_end(sw);
}

/* Make @next the drive, or change nothing. */
static enum hpa_reason apply(struct hpa_table *table, const struct hpa_drive *next)
{
	struct hpa_device *device = table->device;
	const struct hpa_map *old = hpa_current_map(device);
	struct hpa_map map = hpa_drive_map(next);
	struct hpa_switch sw = {
		.bdev = hpa_disk(device)->part0,
		.old_sectors = old->size_sectors,
		.new_sectors = map.size_sectors,
		.moves = map.shift_sectors != old->shift_sectors,
	};
	bool remaps = sw.moves || sw.new_sectors != sw.old_sectors;
	enum hpa_reason reason;

	if (sw.moves && hpa_other_drive_is_loaded(device))
		return HPA_RELOAD_PENDING;

	if (remaps) {
		reason = hpa_switch_prepare(&sw);
		if (reason)
			return reason;
	}

	/* Rule 22. This is the last step that can fail. */
	if (next->state.nv_set_used && !device->drive.state.nv_set_used) {
		reason = hpa_store_metadata(table, next->state.nv);
		if (reason) {
			if (remaps)
				hpa_switch_cancel(&sw);
			return reason;
		}
	}

	/* Before the uevent, whose listeners will ask for the status */
	hpa_set_live(device, table, next);
	hpa_apply_lookahead(device);

	if (remaps) {
		publish_map(device, &map, &sw);
		dm_table_event(table->ti->table);
	}
	return HPA_OK;
}

static void run_command(struct hpa_table *table, struct hpa_command *cmd,
			struct hpa_scsi_command *scsi)
{
	struct hpa_device *device = table->device;
	struct hpa_drive next = device->drive;
	enum hpa_reason reason;

	/* Applied even if the drive refused: that still breaks a pair, or uses up a try. */
	if (scsi)
		cmd->reason = hpa_execute_scsi(&next, scsi);
	else
		hpa_execute(&next, cmd);
	reason = apply(table, &next);
	if (reason) {
		cmd->reason = reason;
		device->drive.state.pair = HPA_WIDTH_NONE;
	} else if (!cmd->reason) {
		cmd->reason = hpa_do_io(table, cmd);
	} else if (cmd->reason == HPA_PAST_MAX || cmd->reason == HPA_ACROSS_WRAP) {
		atomic64_inc(&device->rejected_io);
	}
	memzero_explicit(&next, sizeof(next));
}

void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text)
{
	char name[DM_NAME_LEN] = "";

	hpa_set_last_reason(device, reason);
	if (!__ratelimit(&device->log_limit))
		return;
	dm_copy_name_and_uuid(device->md, name, NULL);
	DMWARN("%s (%s): refused: %s: %s", name, dm_device_name(device->md),
	       hpa_reasons[reason].name, text);
}

static int submit(struct hpa_device *device, struct hpa_command *cmd,
		  struct hpa_scsi_command *scsi)
{
	if (mutex_lock_killable(&device->lock))
		return -EINTR;

	if (device->suspended)
		cmd->reason = HPA_SUSPENDED;
	else
		run_command(device->live, cmd, scsi);

	if (cmd->reason) {
		cmd->done_bytes = 0;
		/* Hosts probe for SCSI features all the time, and the drive never sees that. */
		if (!scsi || cmd->io.op != HPA_IO_NONE)
			hpa_report(device, cmd->reason, hpa_reasons[cmd->reason].text);
	} else if (cmd->is_setting) {
		hpa_set_last_reason(device, HPA_OK);
	}

	mutex_unlock(&device->lock);
	return 0;
}

int hpa_submit(struct hpa_device *device, struct hpa_command *cmd)
{
	return submit(device, cmd, NULL);
}

int hpa_submit_scsi(struct hpa_device *device, struct hpa_scsi_command *scsi)
{
	return submit(device, &scsi->cmd, hpa_is_pass_through(scsi->cdb) ? NULL : scsi);
}
