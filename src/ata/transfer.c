// SPDX-License-Identifier: GPL-2.0-only
/* READ, WRITE, VERIFY and FLUSH CACHE, turned into I/O for the caller to do: rule 10. */

#include "ata/commands.h"

/* Rule 48: a request that ends in the block which the drive only claims to have */
static bool ends_in_extra_block(const struct hpa_drive *drive, u64 end_lba)
{
	return drive->state.cur.blocks == hpa_native_blocks(drive) &&
	       end_lba == hpa_claimed_native_blocks(drive);
}

enum hpa_reason hpa_plan_io(const struct hpa_drive *drive, struct hpa_command *cmd,
			    u64 lba, u32 blocks)
{
	unsigned int shift = drive->spec.block_shift;
	struct hpa_map map = hpa_drive_map(drive);
	u64 bytes = (u64)blocks * hpa_block_bytes(drive);
	enum hpa_reason reason;

	if (lba > HPA_LBA48_MAX)
		return HPA_PAST_MAX;
	if (bytes > U32_MAX)
		return HPA_BAD_TRANSFER;

	reason = hpa_place_io(&map, &cmd->io, lba << shift, bytes >> SECTOR_SHIFT);
	if (reason == HPA_PAST_MAX && ends_in_extra_block(drive, lba + blocks))
		return HPA_NO_SUCH_BLOCK;
	if (reason)
		return reason;

	if (cmd->io.op == HPA_IO_WRITE && drive->state.write_through)
		cmd->io.op = HPA_IO_WRITE_FUA;
	if (cmd->io.op == HPA_IO_VERIFY || cmd->io.op == HPA_IO_MARK_BAD)
		return HPA_OK;
	if (!hpa_transfers(cmd, cmd->io.op == HPA_IO_READ ? HPA_TO_HOST : HPA_FROM_HOST, bytes))
		return HPA_BAD_TRANSFER;
	return HPA_OK;
}

enum hpa_reason hpa_transfer(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u64 lba;

	if (!hpa_get_lba28(&cmd->tf, &lba))
		return HPA_BAD_ADDRESS;

	if (!(cmd->tf.device & ATA_LBA)) {
		struct hpa_chs chs = hpa_unpack_chs(lba);

		if (!chs.sector || chs.sector > HPA_TRACK_BLOCKS ||
		    chs.cylinder >= HPA_MAX_CYLINDERS)
			return HPA_BAD_ADDRESS;
		lba = (chs.cylinder * HPA_HEADS + chs.head) * HPA_TRACK_BLOCKS + chs.sector - 1;
	}
	cmd->io.is_narrow = true;
	return hpa_plan_io(drive, cmd, lba, (u8)cmd->tf.count ?: ATA_MAX_SECTORS);
}

enum hpa_reason hpa_transfer_ext(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (!(cmd->tf.device & ATA_LBA))
		return HPA_BAD_ADDRESS;
	return hpa_plan_io(drive, cmd, cmd->tf.lba, cmd->tf.count ?: U16_MAX + 1);
}
