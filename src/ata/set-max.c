// SPDX-License-Identifier: GPL-2.0-only
/* READ NATIVE MAX ADDRESS and SET MAX ADDRESS: rules 1 to 8, and 15. */

#include "ata/commands.h"

enum hpa_reason hpa_read_native_max(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u64 blocks = hpa_claimed_native_blocks(drive);
	u32 cylinders = hpa_cylinders(blocks);
	struct hpa_chs last = { cylinders - 1, HPA_HEADS - 1, HPA_TRACK_BLOCKS };

	if (hpa_has(drive, HPA_NATIVE_MAX_ABORTS))
		return HPA_QUIRK;
	if (cmd->tf.device & ATA_LBA)
		hpa_put_lba28(&cmd->tf, min_t(u64, blocks - 1, HPA_LBA28_MAX));
	else if (cylinders)
		hpa_put_lba28(&cmd->tf, hpa_pack_chs(last));
	else
		return HPA_BAD_ADDRESS;
	return HPA_OK;
}

enum hpa_reason hpa_read_native_max_ext(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (hpa_has(drive, HPA_NATIVE_MAX_ABORTS))
		return HPA_QUIRK;
	cmd->tf.lba = hpa_claimed_native_blocks(drive) - 1;
	return HPA_OK;
}

static enum hpa_reason set_cap(struct hpa_drive *drive, const struct hpa_command *cmd,
			       struct hpa_cap cap)
{
	bool nonvolatile = cmd->tf.count & HPA_COUNT_NONVOLATILE;
	enum hpa_reason reason = hpa_check_unlocked(drive);
	u64 native_blocks = hpa_native_blocks(drive);
	struct hpa_state *state = &drive->state;

	if (reason)
		return reason;
	if (cap.blocks > hpa_claimed_native_blocks(drive))
		return HPA_ABOVE_NATIVE;
	if (state->cur.set_by && state->cur.set_by != cap.set_by)
		return HPA_OTHER_WIDTH;
	if (nonvolatile && state->offset)
		return HPA_NV_IN_OFFSET;
	if (nonvolatile && state->nv_set_used)
		return hpa_has(drive, HPA_SECOND_SET_IDNF) ? HPA_NV_USED_IDNF :
							     drive->spec.profile->second_nv_set;

	/* Rule 48: the map never has the block that does not exist. */
	state->extra_block = cap.blocks > native_blocks;
	cap.blocks -= state->extra_block;

	/* Rule 6: the width matters only while some cap is below native. */
	if (cap.blocks == native_blocks && (nonvolatile || state->nv.cap.blocks == native_blocks))
		cap.set_by = HPA_WIDTH_NONE;

	state->cur = cap;
	if (nonvolatile) {
		state->nv.cap = cap;
		state->nv_set_used = true;
	}
	return HPA_OK;
}

enum hpa_reason hpa_set_max(struct hpa_drive *drive, struct hpa_command *cmd)
{
	struct hpa_cap cap = { .set_by = HPA_WIDTH_28 };
	u64 lba;

	if (cmd->pair != HPA_PAIR_28)
		return hpa_set_max_security(drive, cmd);
	if (!hpa_get_lba28(&cmd->tf, &lba))
		return HPA_BAD_ADDRESS;

	if (!(cmd->tf.device & ATA_LBA)) {
		u32 cylinders = hpa_unpack_chs(lba).cylinder + 1;

		if (cylinders > HPA_MAX_CYLINDERS)
			return HPA_BAD_ADDRESS;
		cap.blocks = cylinders * HPA_CYLINDER_BLOCKS;
	} else if (lba == HPA_LBA28_MAX && hpa_native_blocks(drive) > HPA_LBA28_MAX) {
		cap.blocks = hpa_native_blocks(drive);
	} else {
		cap.blocks = lba + 1;
	}
	return set_cap(drive, cmd, cap);
}

enum hpa_reason hpa_set_max_ext(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->pair != HPA_PAIR_48)
		return HPA_UNPAIRED;
	if (!(cmd->tf.device & ATA_LBA) || cmd->tf.lba > HPA_LBA48_MAX)
		return HPA_BAD_ADDRESS;
	return set_cap(drive, cmd, (struct hpa_cap) { cmd->tf.lba + 1, HPA_WIDTH_48 });
}
