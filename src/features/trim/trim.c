// SPDX-License-Identifier: GPL-2.0-only
/* TRIM (rule 61). */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/words.h"
#include "features/trim/trim.h"

#define ID_RANGE_SECTORS	105

enum {
	W69_THEN_ZEROES		= BIT(5),
	W69_THEN_THE_SAME	= BIT(14),
	W80_ATA_7_TO_ACS_2	= 0x0380,	/* libata looks for TRIM from ATA-7 on */
	W169_TRIM		= BIT(0),
};

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (!hpa_has(drive, HPA_HAS_TRIM))
		return;
	hpa_add_bits(id, ATA_ID_ADDITIONAL_SUPP, W69_THEN_ZEROES | W69_THEN_THE_SAME);
	hpa_add_bits(id, ATA_ID_MAJOR_VER, W80_ATA_7_TO_ACS_2);
	hpa_put_word(id, ID_RANGE_SECTORS, 1);
	hpa_put_word(id, ATA_ID_DATA_SET_MGMT, W169_TRIM);
}

/* This does not see the data. The caller does the rest, with hpa_plan_trim(). */
static enum hpa_reason trim(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->tf.feature != ATA_DSM_TRIM)
		return HPA_UNSUPPORTED;
	if (cmd->tf.count != 1 || !hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;
	return hpa_why_closed(drive);
}

enum hpa_reason hpa_plan_trim(const struct hpa_map *map, unsigned int block_shift, const u8 *data,
			      unsigned int index, struct hpa_io *io)
{
	u64 lba = hpa_get_words(data, 4 * index, 3);
	u32 blocks = hpa_get_words(data, 4 * index + 3, 1);

	*io = (struct hpa_io) { HPA_IO_WRITE };
	return blocks ? hpa_place_io(map, io, lba << block_shift, blocks << block_shift) : HPA_OK;
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_DSM, trim, HPA_HAS_TRIM, HPA_IO_TRIM },
	{ }
};

const struct hpa_rules hpa_trim_rules = { HPA_HAS_TRIM, ops, announce };
