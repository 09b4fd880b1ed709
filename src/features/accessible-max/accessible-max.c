// SPDX-License-Identifier: GPL-2.0-only
/* Accessible Max Address Configuration: rules 35 and 36. */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/words.h"
#include "features/accessible-max/accessible-max.h"

enum {
	W80_ATA_7_TO_ACS_3	= 0x0780,	/* hdparm looks for the feature only on ACS-3 */
	W86_HAS_119		= BIT(15),	/* and 120 */
	W119_AMAC		= BIT(8),
};

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (!hpa_has(drive, HPA_HAS_AMAC))
		return;
	hpa_add_bits(id, ATA_ID_MAJOR_VER, W80_ATA_7_TO_ACS_3);
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_2, W86_HAS_119);
	hpa_add_bits(id, ATA_ID_COMMAND_SET_3, HPA_WORD_VALID | W119_AMAC);
	hpa_add_bits(id, ATA_ID_COMMAND_SET_4, HPA_WORD_VALID);
}

static enum hpa_reason set(struct hpa_drive *drive, u64 lba)
{
	enum hpa_reason reason = hpa_check_unlocked(drive);
	struct hpa_state *state = &drive->state;
	u64 native_blocks = hpa_native_blocks(drive);

	if (reason)
		return reason;
	if (lba >= hpa_claimed_native_blocks(drive))
		return HPA_ABOVE_NATIVE;
	if (state->nv_set_used)
		return HPA_AMAC_USED;

	state->extra_block = lba == native_blocks;
	state->nv.cap = (struct hpa_cap) { min_t(u64, lba + 1, native_blocks) };
	state->cur = state->nv.cap;
	state->nv_set_used = true;
	return HPA_OK;
}

static bool only_asks(const struct hpa_command *cmd)
{
	return cmd->tf.feature == HPA_AMAC_GET_NATIVE;
}

static enum hpa_reason accessible_max(struct hpa_drive *drive, struct hpa_command *cmd)
{
	switch (cmd->tf.feature) {
	case HPA_AMAC_GET_NATIVE:
		return hpa_read_native_max_ext(drive, cmd);
	case HPA_AMAC_SET:
		return set(drive, cmd->tf.lba);
	case HPA_AMAC_FREEZE:
		drive->state.security = HPA_FROZEN;
		return HPA_OK;
	default:
		return HPA_UNSUPPORTED;
	}
}

static const struct hpa_op ops[] = {
	{ HPA_CMD_ACCESSIBLE_MAX, accessible_max, HPA_HAS_AMAC, .is_setting = true,
	  .but_not = only_asks },
	{ }
};

const struct hpa_rules hpa_accessible_max_rules = { HPA_HAS_AMAC, ops, announce };
