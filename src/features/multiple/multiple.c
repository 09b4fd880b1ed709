// SPDX-License-Identifier: GPL-2.0-only
/* READ MULTIPLE and WRITE MULTIPLE (rule 54). Nothing here depends on the size of a burst. */

#include "ata/commands.h"
#include "ata/words.h"
#include "features/multiple/multiple.h"

#define USUAL_MOST	16
#define W47_FIXED	0x8000
#define W59_IS_SET	BIT(8)

static u8 most_blocks(const struct hpa_drive *drive)
{
	const u8 *like = drive->spec.like;

	return like ? hpa_get_words(like, ATA_ID_MAX_MULTSECT, 1) : USUAL_MOST;
}

/* 0 if the commands are off */
static u8 burst_blocks(const struct hpa_drive *drive)
{
	return drive->state.multiple_off ? 0 : drive->state.multiple_blocks ?: most_blocks(drive);
}

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	hpa_put_word(id, ATA_ID_MAX_MULTSECT, W47_FIXED | most_blocks(drive));
	if (burst_blocks(drive))
		hpa_add_bits(id, ATA_ID_MULTSECT, W59_IS_SET | burst_blocks(drive));
}

static enum hpa_reason set_multiple(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u8 blocks = cmd->tf.count;

	if (blocks > most_blocks(drive) || (blocks & (blocks - 1)))
		return HPA_UNSUPPORTED;
	drive->state.multiple_blocks = blocks;
	drive->state.multiple_off = !blocks;
	return HPA_OK;
}

static enum hpa_reason multiple(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return burst_blocks(drive) ? hpa_transfer(drive, cmd) : HPA_MULTIPLE_OFF;
}

static enum hpa_reason multiple_ext(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return burst_blocks(drive) ? hpa_transfer_ext(drive, cmd) : HPA_MULTIPLE_OFF;
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_READ_MULTI,		multiple,	0,		HPA_IO_READ },
	{ ATA_CMD_WRITE_MULTI,		multiple,	0,		HPA_IO_WRITE },
	{ ATA_CMD_READ_MULTI_EXT,	multiple_ext,	HPA_HAS_LBA48,	HPA_IO_READ },
	{ ATA_CMD_WRITE_MULTI_EXT,	multiple_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE },
	{ ATA_CMD_WRITE_MULTI_FUA_EXT,	multiple_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE_FUA },
	{ ATA_CMD_SET_MULTI, set_multiple, .is_setting = true },
	{ }
};

const struct hpa_rules hpa_multiple_rules = { 0, ops, announce };
