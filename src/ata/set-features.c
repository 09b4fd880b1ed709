// SPDX-License-Identifier: GPL-2.0-only
/* SET FEATURES, and with it Address Offset: rules 14, 16 and 18. */

#include "ata/commands.h"

static enum hpa_reason set_offset(struct hpa_drive *drive, bool on)
{
	enum hpa_reason reason = hpa_check_unlocked(drive);

	if (!hpa_has(drive, HPA_HAS_OFFSET))
		return HPA_UNSUPPORTED;
	if (reason)
		return reason;
	if (on && drive->state.nv.cap.blocks == hpa_native_blocks(drive))
		return HPA_NO_HPA;
	hpa_switch_offset(drive, on);
	return HPA_OK;
}

/* libata does so after each reset. No data crosses a cable, so any mode will do. */
bool hpa_sets_transfer_mode(const struct hpa_command *cmd)
{
	return cmd->route == HPA_BY_PORT && cmd->tf.command == ATA_CMD_SET_FEATURES &&
	       (u8)cmd->tf.feature == SETFEATURES_XFER;
}

enum hpa_reason hpa_set_features(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u8 feature = cmd->tf.feature;

	switch (feature) {
	case HPA_FEATURE_OFFSET_ON:
	case HPA_FEATURE_OFFSET_OFF:
		return set_offset(drive, feature == HPA_FEATURE_OFFSET_ON);
	case HPA_FEATURE_REVERT_ON:
	case HPA_FEATURE_REVERT_OFF:
		drive->state.revert = feature == HPA_FEATURE_REVERT_ON;
		return HPA_OK;
	case SETFEATURES_RA_ON:
	case SETFEATURES_RA_OFF:
		drive->state.lookahead = feature == SETFEATURES_RA_ON;
		return HPA_OK;
	case SETFEATURES_WC_ON:
		drive->state.write_through = false;
		return HPA_OK;
	case SETFEATURES_WC_OFF:
		/* Rule 24 */
		drive->state.write_through = true;
		cmd->io.op = HPA_IO_FLUSH;
		return HPA_OK;
	default:
		return hpa_sets_transfer_mode(cmd) ? HPA_OK : HPA_UNSUPPORTED;
	}
}
