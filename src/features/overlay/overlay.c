// SPDX-License-Identifier: GPL-2.0-only
/* Device Configuration Overlay: rules 31 to 34. */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/words.h"
#include "features/overlay/overlay.h"

/* The words of its data */
enum { DCO_REVISION, DCO_MWDMA, DCO_UDMA, DCO_MAX_LBA, DCO_FEATURES = 7, DCO_CHECKSUM = 255 };

enum {
	REVISION	= 2,
	MWDMA_0_2	= 0x0007,
	UDMA_0_5	= 0x003f,
	W7_SECURITY	= BIT(3),
	W7_HPA		= BIT(7),
	W7_LBA48	= BIT(8),

	W83_DCO		= BIT(11),	/* of IDENTIFY; and in word 86 */
};

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (!hpa_has(drive, HPA_HAS_DCO))
		return;
	hpa_add_bits(id, ATA_ID_COMMAND_SET_2, W83_DCO);
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_2, W83_DCO);
}

static u16 offered_bits(unsigned int features, unsigned int word)
{
	switch (word) {
	case DCO_MWDMA:
		return MWDMA_0_2;
	case DCO_UDMA:
		return UDMA_0_5;
	case DCO_FEATURES:
		return (features & HPA_HAS_SET_MAX ? W7_HPA : 0) |
		       (features & HPA_HAS_LBA48 ? W7_LBA48 : 0) |
		       (features & HPA_HAS_SECURITY ? W7_SECURITY : 0);
	default:
		return 0;
	}
}

void hpa_fill_overlay(unsigned int features, u64 lba, u8 *data)
{
	unsigned int word;

	for (word = 0; word < ATA_ID_WORDS; word++)
		hpa_put_word(data, word, offered_bits(features, word));
	hpa_put_word(data, DCO_REVISION, REVISION);
	hpa_put_words(data, DCO_MAX_LBA, 4, lba);
	hpa_put_checksum(data);
}

static enum hpa_reason identify(const struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (!hpa_transfers(cmd, HPA_TO_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;
	hpa_fill_overlay(drive->spec.features, drive->spec.medium_blocks - 1, cmd->data);
	return HPA_OK;
}

/* Offset mode implies a stored cap, so the wrap point never moves under it. */
static enum hpa_reason check_may_resize(const struct hpa_drive *drive)
{
	u64 native_blocks = hpa_native_blocks(drive);
	enum hpa_reason reason = hpa_check_unlocked(drive);

	if (reason)
		return reason;
	if (drive->state.cur.blocks < native_blocks || drive->state.nv.cap.blocks < native_blocks)
		return HPA_HPA_EXISTS;
	return HPA_OK;
}

static void resize(struct hpa_drive *drive, u64 blocks)
{
	struct hpa_state *state = &drive->state;

	state->nv.overlay_blocks = blocks < drive->spec.medium_blocks ? blocks : 0;
	state->nv.cap = (struct hpa_cap) { blocks };
	state->cur = state->nv.cap;
	state->extra_block = false;
}

static enum hpa_reason restore(struct hpa_drive *drive)
{
	enum hpa_reason reason = check_may_resize(drive);

	if (!reason)
		resize(drive, drive->spec.medium_blocks);
	return reason;
}

/* Rule 34: the registers tell which word is at fault, and which of its bits. */
static enum hpa_reason blame(struct hpa_command *cmd, unsigned int word, u16 bits,
			     enum hpa_reason reason)
{
	cmd->tf.lba = word << 16 | (bits & 0xff) << 8 | bits >> 8;
	return reason;
}

static enum hpa_reason set(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = check_may_resize(drive);
	const u8 *data = cmd->data;
	unsigned int word;
	u64 lba;

	if (reason)
		return reason;
	if (drive->state.nv.overlay_blocks)
		return HPA_DCO_EXISTS;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;
	if (hpa_get_words(data, DCO_CHECKSUM, 1) != (hpa_checksum(data) << 8 | HPA_SIGNATURE))
		return blame(cmd, DCO_CHECKSUM, 0, HPA_BAD_CHECKSUM);

	for (word = 0; word <= DCO_FEATURES; word++) {
		u16 off = offered_bits(drive->spec.features, word) & ~hpa_get_words(data, word, 1);

		if (off)
			return blame(cmd, word, off, HPA_DCO_FEATURE);
	}

	lba = hpa_get_words(data, DCO_MAX_LBA, 4);
	if (lba >= drive->spec.medium_blocks)
		return blame(cmd, DCO_MAX_LBA, 0, HPA_ABOVE_NATIVE);
	resize(drive, lba + 1);
	return HPA_OK;
}

static enum hpa_reason run(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (hpa_frozen(&drive->state) & HPA_HAS_DCO)
		return HPA_DCO_FROZEN;

	switch ((u8)cmd->tf.feature) {
	case ATA_DCO_RESTORE:
		return restore(drive);
	case ATA_DCO_FREEZE_LOCK:
		drive->state.frozen |= HPA_HAS_DCO;
		return HPA_OK;
	case ATA_DCO_IDENTIFY:
		return identify(drive, cmd);
	case ATA_DCO_SET:
		return set(drive, cmd);
	default:
		return HPA_UNSUPPORTED;
	}
}

static bool only_asks(const struct hpa_command *cmd)
{
	return (u8)cmd->tf.feature == ATA_DCO_IDENTIFY;
}

static enum hpa_reason overlay(struct hpa_drive *drive, struct hpa_command *cmd)
{
	static const u8 codes[HPA_NR_REASONS] = {
		[HPA_DCO_FROZEN] = 1, [HPA_DRIVE_LOCKED] = 2, [HPA_DCO_EXISTS] = 3,
		[HPA_IS_LOCKED] = 5, [HPA_IS_FROZEN] = 5, [HPA_HPA_EXISTS] = 6,
		[HPA_UNSUPPORTED] = 8,
	};
	enum hpa_reason reason = run(drive, cmd);

	if (reason)
		cmd->tf.count = codes[reason] ?: 0xff;
	return reason;
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_CONF_OVERLAY, overlay, HPA_HAS_DCO, .is_setting = true,
	  .but_not = only_asks },
	{ }
};

const struct hpa_rules hpa_overlay_rules = { HPA_HAS_DCO, ops, announce };
