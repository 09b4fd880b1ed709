// SPDX-License-Identifier: GPL-2.0-only
/* Which function runs a command. */

#include "ata/execute.h"
#include "ata/identify.h"
#include "ata/multiple.h"
#include "ata/power.h"
#include "ata/set-features.h"
#include "ata/set-max.h"
#include "ata/transfer.h"
#include "features/accessible-max/accessible-max.h"
#include "features/erase/sanitize.h"
#include "features/erase/security.h"
#include "features/health/logs.h"
#include "features/health/medium.h"
#include "features/health/smart.h"
#include "features/overlay/overlay.h"
#include "features/trim/trim.h"

static void reset(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->kind == HPA_POWER_CYCLE)
		hpa_power_on(drive, drive->state.nv);
	else if (cmd->kind == HPA_HARD_RESET)
		hpa_hard_reset(drive);
	else
		hpa_soft_reset(drive);

	drive->power_cycles += cmd->kind == HPA_POWER_CYCLE;
	drive->state.pair = HPA_PAIR_NONE;
	cmd->is_setting = true;
}

static enum hpa_reason succeed(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return HPA_OK;
}

/* libata sends this to a drive from before ATA-4. The geometry cannot change. */
static enum hpa_reason set_geometry(struct hpa_drive *drive, struct hpa_command *cmd)
{
	bool is_ours = (u8)cmd->tf.count == HPA_TRACK_BLOCKS &&
		       (cmd->tf.device & 0x0f) == HPA_HEADS - 1;

	return drive->spec.like && is_ours ? HPA_OK : HPA_UNSUPPORTED;
}

/* A function that fails has changed nothing (rule 11). */
static const struct ata_op {
	u8 command;
	enum hpa_reason (*run)(struct hpa_drive *drive, struct hpa_command *cmd);
	unsigned int needs;		/* enum hpa_feature */
	enum hpa_io_op io;
	enum hpa_pair opens_pair;
	bool is_setting;
	bool (*but_not)(const struct hpa_command *cmd);	/* the forms that are no setting */
	bool queued;
} ata_ops[] = {
	/* The commonest first */
	{ ATA_CMD_FPDMA_READ, hpa_transfer_queued, HPA_HAS_LBA48, HPA_IO_READ, .queued = true },
	{ ATA_CMD_FPDMA_WRITE, hpa_transfer_queued, HPA_HAS_LBA48, HPA_IO_WRITE, .queued = true },

	{ ATA_CMD_ID_ATA, hpa_identify },
	{ ATA_CMD_READ_LOG_EXT, hpa_read_log },
	{ ATA_CMD_CHK_POWER, hpa_check_power_mode },
	{ ATA_CMD_IDLEIMMEDIATE, hpa_idle_now },
	{ ATA_CMD_IDLE, hpa_idle, .is_setting = true },
	{ ATA_CMD_STANDBYNOW1, hpa_standby_now, .io = HPA_IO_FLUSH },
	{ ATA_CMD_STANDBY, hpa_standby, .is_setting = true },
	{ ATA_CMD_SLEEP, hpa_standby_now, .io = HPA_IO_FLUSH },
	{ ATA_CMD_SET_FEATURES, hpa_set_features, .is_setting = true,
	  .but_not = hpa_sets_transfer_mode },
	{ ATA_CMD_READ_NATIVE_MAX, hpa_read_native_max, HPA_HAS_SET_MAX,
	  .opens_pair = HPA_PAIR_28 },
	{ ATA_CMD_READ_NATIVE_MAX_EXT, hpa_read_native_max_ext, HPA_HAS_SET_MAX | HPA_HAS_LBA48,
	  .opens_pair = HPA_PAIR_48 },
	{ ATA_CMD_SET_MAX, hpa_set_max, HPA_HAS_SET_MAX, .is_setting = true },
	{ ATA_CMD_SET_MAX_EXT, hpa_set_max_ext, HPA_HAS_SET_MAX | HPA_HAS_LBA48,
	  .is_setting = true },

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

	{ ATA_CMD_READ_MULTI,		hpa_multiple,		0,		HPA_IO_READ },
	{ ATA_CMD_WRITE_MULTI,		hpa_multiple,		0,		HPA_IO_WRITE },
	{ ATA_CMD_READ_MULTI_EXT,	hpa_multiple_ext,	HPA_HAS_LBA48,	HPA_IO_READ },
	{ ATA_CMD_WRITE_MULTI_EXT,	hpa_multiple_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE },
	{ ATA_CMD_WRITE_MULTI_FUA_EXT,	hpa_multiple_ext,	HPA_HAS_LBA48,	HPA_IO_WRITE_FUA },
	{ ATA_CMD_SET_MULTI, hpa_set_multiple, .is_setting = true },
	{ ATA_CMD_INIT_DEV_PARAMS, set_geometry },

	{ ATA_CMD_DSM, hpa_trim, HPA_HAS_TRIM, HPA_IO_TRIM },
	{ ATA_CMD_SMART, hpa_smart, HPA_HAS_SMART },
	{ ATA_CMD_WRITE_UNCORR_EXT, hpa_write_uncorrectable, HPA_HAS_SMART, HPA_IO_SPOIL },

	{ ATA_CMD_CONF_OVERLAY, hpa_overlay, HPA_HAS_DCO, .is_setting = true,
	  .but_not = hpa_overlay_only_asks },
	{ HPA_CMD_ACCESSIBLE_MAX, hpa_accessible_max, HPA_HAS_AMAC, .is_setting = true,
	  .but_not = hpa_accessible_max_only_asks },
	{ ATA_CMD_SANITIZE_DEVICE, hpa_sanitize, HPA_HAS_SANITIZE, .is_setting = true,
	  .but_not = hpa_sanitize_only_asks },
	{ ATA_CMD_SEC_SET_PASS, hpa_security_set_password, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_UNLOCK, hpa_security_unlock, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_ERASE_PREP, hpa_security_erase_prepare, HPA_HAS_SECURITY,
	  .opens_pair = HPA_PAIR_ERASE },
	{ ATA_CMD_SEC_ERASE_UNIT, hpa_security_erase_unit, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_FREEZE_LOCK, hpa_security_freeze, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_DISABLE_PASS, hpa_security_disable, HPA_HAS_SECURITY, .is_setting = true },
};

static const struct ata_op *find_op(const struct hpa_command *cmd)
{
	const struct ata_op *op;

	if (cmd->kind != HPA_ATA)
		return NULL;
	for (op = ata_ops; op < ata_ops + ARRAY_SIZE(ata_ops); op++)
		if (op->command == cmd->tf.command)
			return op->queued == (cmd->route == HPA_BY_PORT_QUEUED) ? op : NULL;
	return NULL;
}

enum hpa_io_op hpa_command_io(const struct hpa_command *cmd)
{
	const struct ata_op *op = find_op(cmd);

	return op ? op->io : HPA_IO_NONE;
}

bool hpa_is_setting(const struct hpa_command *cmd)
{
	const struct ata_op *op = find_op(cmd);

	if (!op)
		return cmd->kind != HPA_ATA && cmd->kind != HPA_PEEK_IDENTIFY;
	return op->is_setting && !(op->but_not && op->but_not(cmd));
}

static void execute_ata(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_pair *pair = cmd->route == HPA_BY_NODE ? &drive->state.pair : &cmd->pair;
	const struct ata_op *op = find_op(cmd);

	cmd->pair = cmd->unpaired ? HPA_PAIR_NONE : *pair;
	if (op && hpa_has(drive, op->needs)) {
		cmd->io.op = op->io;
		cmd->is_setting = hpa_is_setting(cmd);
		cmd->reason = op->run(drive, cmd);
	} else {
		cmd->reason = HPA_UNSUPPORTED;
	}

	if (unlikely(cmd->reason))
		hpa_log_error(drive, cmd, cmd->reason, cmd->tf.lba);

	/* Rule 2 */
	*pair = cmd->reason ? HPA_PAIR_NONE : op->opens_pair;
}

void hpa_execute(struct hpa_drive *drive, struct hpa_command *cmd)
{
	switch (cmd->kind) {
	case HPA_ATA:
		execute_ata(drive, cmd);
		break;
	case HPA_PEEK_IDENTIFY:
		hpa_fill_identify(drive, cmd->data);
		break;
	default:
		reset(drive, cmd);
	}
}
