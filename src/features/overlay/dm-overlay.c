// SPDX-License-Identifier: GPL-2.0-only
/* Device Configuration Overlay in the target: its option and messages. */

#include "features/overlay/overlay.h"
#include "features/parts.h"
#include "target/message.h"
#include "target/table.h"

static int parse_dco_sectors(struct hpa_table *table, char **values)
{
	if (kstrtou64(values[0], 10, &table->dco_sectors))
		return hpa_refuse(table, "dco_sectors is not a decimal number below 2^64");
	if (!table->dco_sectors)
		return hpa_refuse(table, "dco_sectors is 0");
	if (table->dco_sectors > table->ti->len)
		return hpa_refuse(table, "dco_sectors is above the length");
	if (!hpa_is_aligned(table->dev, table->dco_sectors))
		return hpa_refuse(table, "dco_sectors is not aligned to the logical block");
	return 0;
}

static int emit_dco_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %llu", table->dco_sectors);
}

static const struct hpa_option options[] = {
	HPA_OPTION(dco_sectors, 1),
	{ }
};

static const char *parse_overlay(struct hpa_command *cmd, struct dm_arg_set *args)
{
	const char *fault = hpa_parse_address(cmd, args);

	/* With every feature left on, whichever the drive has */
	hpa_fill_overlay(UINT_MAX, cmd->tf.lba, cmd->data);
	cmd->tf.lba = 0;
	return fault;
}

static const struct hpa_message messages[] = {
	{ "dco_identify", ATA_CMD_CONF_OVERLAY, ATA_DCO_IDENTIFY, .emit = hpa_emit_words,
	  .direction = HPA_TO_HOST },
	{ "dco_set", ATA_CMD_CONF_OVERLAY, ATA_DCO_SET, 1, 1, parse_overlay,
	  .direction = HPA_FROM_HOST },
	{ "dco_restore", ATA_CMD_CONF_OVERLAY, ATA_DCO_RESTORE },
	{ "dco_freeze", ATA_CMD_CONF_OVERLAY, ATA_DCO_FREEZE_LOCK },
	{ }
};

const struct hpa_part hpa_overlay_part = {
	.rules		= &hpa_overlay_rules,
	.options	= options,
	.messages	= messages,
};
