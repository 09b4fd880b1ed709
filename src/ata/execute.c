// SPDX-License-Identifier: GPL-2.0-only
/* Which function runs a command. */

#include "ata/commands.h"
#include "ata/execute.h"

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

static const struct hpa_op core_ops[] = {
	{ ATA_CMD_ID_ATA, hpa_identify },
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
	{ }
};

static const struct hpa_op *find_in(const struct hpa_op *op, u8 command)
{
	while (op->run && op->command != command)
		op++;
	return op->run ? op : NULL;
}

static const struct hpa_op *find_op(const struct hpa_command *cmd)
{
	const struct hpa_op *op = cmd->route == HPA_BY_PORT_QUEUED ? NULL :
				  find_in(core_ops, cmd->tf.command);
	const struct hpa_rules *rules;
	unsigned int i;

	for (i = 0; !op && (rules = hpa_rules_of_part(i)); i++)
		op = rules->ops ? find_in(rules->ops, cmd->tf.command) : NULL;
	if (cmd->kind != HPA_ATA || !op)
		return NULL;
	return op->queued == (cmd->route == HPA_BY_PORT_QUEUED) ? op : NULL;
}

enum hpa_io_op hpa_command_io(const struct hpa_command *cmd)
{
	const struct hpa_op *op = find_op(cmd);

	return op ? op->io : HPA_IO_NONE;
}

bool hpa_is_setting(const struct hpa_command *cmd)
{
	const struct hpa_op *op = find_op(cmd);

	if (!op)
		return cmd->kind != HPA_ATA;
	return op->is_setting && !(op->but_not && op->but_not(cmd));
}

static void execute_ata(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_pair *pair = cmd->route == HPA_BY_NODE ? &drive->state.pair : &cmd->pair;
	const struct hpa_op *op = find_op(cmd);
	const struct hpa_rules *rules;
	unsigned int i;

	cmd->pair = cmd->unpaired ? HPA_PAIR_NONE : *pair;
	if (op && hpa_has(drive, op->needs)) {
		cmd->io.op = op->io;
		cmd->is_setting = hpa_is_setting(cmd);
		cmd->reason = op->run(drive, cmd);
	} else {
		cmd->reason = HPA_UNSUPPORTED;
	}

	for (i = 0; unlikely(cmd->reason) && (rules = hpa_rules_of_part(i)); i++)
		if (rules->log_failure)
			rules->log_failure(drive, cmd);

	/* Rule 2 */
	*pair = cmd->reason ? HPA_PAIR_NONE : op->opens_pair;
}

void hpa_execute(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->kind == HPA_ATA)
		execute_ata(drive, cmd);
	else
		reset(drive, cmd);
}
