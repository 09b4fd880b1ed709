// SPDX-License-Identifier: GPL-2.0-only
/* The drive's modes: SET FEATURES, the resets, and which function runs a command. */

#include "internal.h"

struct hpa_map hpa_drive_map(const struct hpa_drive *drive)
{
	u64 shift_blocks = drive->state.offset ? drive->state.nv.blocks : 0;
	const struct hpa_spec *spec = &drive->spec;

	return (struct hpa_map) {
		.size_sectors = drive->state.cur.blocks << spec->block_shift,
		.shift_sectors = shift_blocks << spec->block_shift,
		.wrap_sector = (spec->native_blocks - shift_blocks) << spec->block_shift,
		.split_at_wrap = spec->split_at_wrap,
	};
}

/* Rule 19 */
bool hpa_lookahead(const struct hpa_drive *drive)
{
	return drive->state.lookahead &&
	       (!drive->state.offset || hpa_has(drive, HPA_HAS_OFFSET_LOOKAHEAD));
}

/* Rules 14 and 16 */
static void switch_offset(struct hpa_drive *drive, bool on)
{
	struct hpa_state *state = &drive->state;

	if (state->offset == on)
		return;
	state->offset = on;
	state->cur.blocks = on ? drive->spec.native_blocks - state->nv.blocks : state->nv.blocks;
}

static enum hpa_reason set_offset(struct hpa_drive *drive, bool on)
{
	enum hpa_reason reason = hpa_check_unlocked(drive);

	if (!hpa_has(drive, HPA_HAS_OFFSET))
		return HPA_UNSUPPORTED;
	if (reason)
		return reason;
	if (on && drive->state.nv.blocks == drive->spec.native_blocks)
		return HPA_NO_HPA;
	switch_offset(drive, on);
	return HPA_OK;
}

static enum hpa_reason set_features(struct hpa_drive *drive, struct hpa_command *cmd)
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
	default:
		return HPA_UNSUPPORTED;
	}
}

static void revert_to_defaults(struct hpa_drive *drive)
{
	switch_offset(drive, false);
	drive->state.lookahead = true;
}

static void hard_reset(struct hpa_drive *drive)
{
	struct hpa_state *state = &drive->state;

	revert_to_defaults(drive);
	state->cur = state->nv;
	state->nv_set_used = false;
	state->revert = false;
}

void hpa_power_on(struct hpa_drive *drive, struct hpa_cap nv)
{
	memzero_explicit(&drive->state, sizeof(drive->state));
	drive->state.nv = nv;
	drive->state.unlock_tries = HPA_UNLOCK_TRIES;
	hard_reset(drive);
}

static void reset(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->kind == HPA_POWER_CYCLE)
		hpa_power_on(drive, drive->state.nv);
	else if (cmd->kind == HPA_HARD_RESET)
		hard_reset(drive);
	else if (drive->state.revert)
		revert_to_defaults(drive);

	drive->state.pair = HPA_WIDTH_NONE;
	cmd->is_setting = true;
}

static enum hpa_reason succeed(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return HPA_OK;
}

/* The drive never spins down. */
static enum hpa_reason check_power_mode(struct hpa_drive *drive, struct hpa_command *cmd)
{
	cmd->tf.count = 0xff;
	return HPA_OK;
}

static const struct ata_op {
	u8 command;
	enum hpa_reason (*run)(struct hpa_drive *drive, struct hpa_command *cmd);
	unsigned int needs;		/* enum hpa_feature */
	enum hpa_io_op io;
	enum hpa_width opens_pair;
	bool is_setting;
} ata_ops[] = {
	{ ATA_CMD_ID_ATA, hpa_identify },
	{ ATA_CMD_READ_LOG_EXT, hpa_read_log },
	{ ATA_CMD_CHK_POWER, check_power_mode },
	{ ATA_CMD_IDLEIMMEDIATE, succeed },
	{ ATA_CMD_STANDBYNOW1, succeed, .io = HPA_IO_FLUSH },
	{ ATA_CMD_SET_FEATURES, set_features, .is_setting = true },
	{ ATA_CMD_READ_NATIVE_MAX, hpa_read_native_max, .opens_pair = HPA_WIDTH_28 },
	{ ATA_CMD_READ_NATIVE_MAX_EXT, hpa_read_native_max_ext, HPA_HAS_LBA48,
	  .opens_pair = HPA_WIDTH_48 },
	{ ATA_CMD_SET_MAX, hpa_set_max, .is_setting = true },
	{ ATA_CMD_SET_MAX_EXT, hpa_set_max_ext, HPA_HAS_LBA48, .is_setting = true },

	{ ATA_CMD_PIO_READ,		hpa_transfer,		0,		HPA_IO_READ },
	{ ATA_CMD_READ,			hpa_transfer,		0,		HPA_IO_READ },
	{ ATA_CMD_PIO_WRITE,		hpa_transfer,		0,		HPA_IO_WRITE },
	{ ATA_CMD_WRITE,		hpa_transfer,		0,		HPA_IO_WRITE },
	{ ATA_CMD_VERIFY,		hpa_transfer,		0,		HPA_IO_VERIFY },
	{ ATA_CMD_FLUSH,		succeed,		0,		HPA_IO_FLUSH },
	{ ATA_CMD_PIO_READ_EXT,		hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_READ },
	{ ATA_CMD_READ_EXT,		hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_READ },
	{ ATA_CMD_PIO_WRITE_EXT,	hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE },
	{ ATA_CMD_WRITE_EXT,		hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE },
	{ ATA_CMD_WRITE_FUA_EXT,	hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE_FUA },
	{ ATA_CMD_VERIFY_EXT,		hpa_transfer_ext,	HPA_HAS_LBA48,	HPA_IO_VERIFY },
	{ ATA_CMD_FLUSH_EXT,		succeed,		HPA_HAS_LBA48,	HPA_IO_FLUSH },
};

static const struct ata_op *find_op(const struct hpa_drive *drive, u8 command)
{
	const struct ata_op *op;

	for (op = ata_ops; op < ata_ops + ARRAY_SIZE(ata_ops); op++)
		if (op->command == command && hpa_has(drive, op->needs))
			return op;
	return NULL;
}

static void execute_ata(struct hpa_drive *drive, struct hpa_command *cmd)
{
	const struct ata_op *op = find_op(drive, cmd->tf.command);

	if (cmd->unpaired)
		drive->state.pair = HPA_WIDTH_NONE;

	if (op) {
		cmd->io.op = op->io;
		cmd->is_setting = op->is_setting;
		cmd->reason = op->run(drive, cmd);
	} else {
		cmd->reason = HPA_UNSUPPORTED;
	}

	/* Rule 2 */
	drive->state.pair = cmd->reason ? HPA_WIDTH_NONE : op->opens_pair;
}

void hpa_execute(struct hpa_drive *drive, struct hpa_command *cmd)
{
	switch (cmd->kind) {
	case HPA_ATA:
		execute_ata(drive, cmd);
		break;
	case HPA_SCSI:
		cmd->reason = hpa_execute_scsi(drive, cmd);
		break;
	case HPA_PEEK_IDENTIFY:
		hpa_fill_identify(drive, cmd->data);
		break;
	default:
		reset(drive, cmd);
	}
}
