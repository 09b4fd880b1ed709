// SPDX-License-Identifier: GPL-2.0-only
/* The transfer of a TRIM, whose ranges are known only once its data has been read (rule 61). */

#include "drive/transfer.h"
#include "features/fill/dm-fill.h"
#include "features/health/dm-io.h"
#include "features/parts.h"
#include "features/trim/trim.h"

static enum hpa_reason plan(const struct hpa_transfer *transfer, const u8 *data, unsigned int index,
			    struct hpa_io *io)
{
	return hpa_plan_trim(&transfer->map->map, transfer->table->drive.spec.block_shift, data,
			     index, io);
}

static int write_zeroes(const struct hpa_transfer *transfer, struct hpa_extent extent)
{
	if (!extent.sectors)
		return 0;
	return hpa_sync_fill(transfer->table, extent.sector, extent.sectors, 0);
}

static enum hpa_reason trim_range(struct hpa_transfer *transfer, struct hpa_command *cmd)
{
	struct hpa_device *device = transfer->table->device;
	enum hpa_reason reason;
	int r;

	if (!hpa_io_sectors(&cmd->io))
		return HPA_OK;

	spin_lock(&device->lock);
	reason = hpa_meet_medium(device, cmd, false);
	spin_unlock(&device->lock);
	if (reason) {
		transfer->io.blamed = cmd->io.blamed;
		return reason;
	}

	r = write_zeroes(transfer, cmd->io.extents[0]) ?:
	    write_zeroes(transfer, cmd->io.extents[1]);
	if (!r && cmd->io.heals)
		hpa_heal_written(device, &cmd->io);
	return r ? HPA_WRITE_FAILED : HPA_OK;
}

static int send_trim(struct hpa_transfer *transfer)
{
	struct hpa_command cmd = { .tf = { ATA_CMD_DSM, ATA_DSM_TRIM, ATA_LBA, 1 } };
	struct hpa_device *device = transfer->table->device;
	enum hpa_reason reason = HPA_OK;
	u8 data[ATA_SECT_SIZE];
	unsigned int i;

	hpa_copy_data(transfer, data, sizeof(data));

	/* If the map refuses any range, none is trimmed. */
	for (i = 0; i < HPA_TRIM_RANGES && !reason; i++)
		reason = plan(transfer, data, i, &cmd.io);
	for (i = 0; i < HPA_TRIM_RANGES && !reason; i++)
		reason = plan(transfer, data, i, &cmd.io) ?: trim_range(transfer, &cmd);
	if (reason && reason != HPA_WRITE_FAILED)
		atomic64_inc(&device->rejected_io);
	transfer->io.failure = reason;

	/* Without the write cache, the zeroes have to be stable (rule 24). */
	if (!reason && READ_ONCE(device->drive.state.write_through))
		return blkdev_issue_flush(transfer->table->bdev);
	return 0;
}

const struct hpa_part hpa_trim_part = {
	.rules	= &hpa_trim_rules,
	.trim	= send_trim,
};
