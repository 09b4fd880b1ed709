// SPDX-License-Identifier: GPL-2.0-only
/* Security and Sanitize in the target: options, messages and status. */

#include "ata/features.h"
#include "features/erase/dm-eraser.h"
#include "features/erase/erase.h"
#include "features/erase/sanitize.h"
#include "features/erase/security.h"
#include "features/parts.h"
#include "target/compat.h"
#include "target/message.h"
#include "target/table.h"

static int parse_erase_seconds(struct hpa_table *table, char **values)
{
	u32 *seconds = &table->drive.spec.erase_seconds;

	if (kstrtou32(values[0], 10, seconds) || *seconds > HPA_MAX_ERASE_SECONDS)
		return hpa_refuse(table, "erase_seconds is not a decimal number up to 3931920");
	return 0;
}

static int parse_erase_pattern(struct hpa_table *table, char **values)
{
	const char *digits = values[0] + (strncasecmp(values[0], "0x", 2) ? 0 : 2);
	size_t length = strlen(digits), i;
	u8 bytes[sizeof(u32)];

	if ((length != 2 && length != 4 && length != 8) || hex2bin(bytes, digits, length / 2))
		return hpa_refuse(table, "erase_pattern is not 1, 2 or 4 bytes in hex");
	for (i = 0; i < sizeof(bytes); i++)
		table->drive.spec.erase_pattern |= (u32)bytes[i % (length / 2)] << (8 * i);
	return 0;
}

static int emit_erase_seconds(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %u", table->drive.spec.erase_seconds);
}

static int emit_erase_pattern(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %08x", swab32(table->drive.spec.erase_pattern));
}

static const struct hpa_option options[] = {
	HPA_OPTION(erase_seconds, 1),
	HPA_OPTION(erase_pattern, 1),
	{ }
};

static int attach(struct hpa_table *table)
{
	const struct hpa_spec *spec = &table->drive.spec;

	if (spec->erase_seconds && !(spec->features & HPA_CAN_ERASE))
		return hpa_refuse(table, "erase_seconds needs the feature security or sanitize");
	if (spec->erase_pattern && !hpa_has_enhanced_erase(&table->drive))
		return hpa_refuse(table, "erase_pattern needs security, with an enhanced erase");
	return hpa_add_eraser(table);
}

/* Take the next word if it is one of these two, and tell whether it is the second. */
static bool take_choice(struct dm_arg_set *args, const char *usual, const char *other)
{
	bool is_other = args->argc && !strcasecmp(*args->argv, other);

	if (is_other || (args->argc && !strcasecmp(*args->argv, usual)))
		dm_shift_arg(args);
	return is_other;
}

static const char *parse_security(struct hpa_command *cmd, struct dm_arg_set *args)
{
	const char *fault = hpa_parse_password(cmd, args);
	u16 flags = 0;

	dm_shift_arg(args);
	if (take_choice(args, "user", "master"))
		flags |= HPA_SECURITY_MASTER;
	if (cmd->tf.command == ATA_CMD_SEC_SET_PASS && take_choice(args, "high", "maximum"))
		flags |= HPA_SECURITY_MAXIMUM;
	if (cmd->tf.command == ATA_CMD_SEC_ERASE_UNIT && take_choice(args, "normal", "enhanced"))
		flags |= HPA_SECURITY_ENHANCED;
	hpa_put_word(cmd->data, 0, flags);
	return fault ?: args->argc ? "a word after the password is unknown, or out of order" : NULL;
}

static const char *parse_sanitize(struct hpa_command *cmd, struct dm_arg_set *args)
{
	bool is_status = cmd->tf.feature == HPA_SANITIZE_STATUS;
	u64 pattern;

	if (cmd->tf.feature == HPA_SANITIZE_BLOCK_ERASE)
		cmd->tf.lba = HPA_BLOCK_ERASE_KEY;
	if (cmd->tf.feature == HPA_SANITIZE_CRYPTO_SCRAMBLE)
		cmd->tf.lba = HPA_CRYPTO_SCRAMBLE_KEY;
	if (cmd->tf.feature == HPA_SANITIZE_FREEZE)
		cmd->tf.lba = HPA_FREEZE_KEY;
	if (cmd->tf.feature == HPA_SANITIZE_OVERWRITE) {
		if (!hpa_parse_number(dm_shift_arg(args), U32_MAX, &pattern))
			return "the pattern is not a number of up to 32 bits";
		cmd->tf.lba = HPA_OVERWRITE_KEY | pattern;
	}

	if (!args->argc)
		return NULL;
	if (strcasecmp(*args->argv, is_status ? "clear" : "clearable"))
		return is_status ? "only clear may follow" : "only clearable may follow";
	cmd->tf.count = is_status ? HPA_SANITIZE_CLEAR : HPA_SANITIZE_MAY_CLEAR;
	return NULL;
}

static const struct hpa_message messages[] = {
	{ "security_password", ATA_CMD_SEC_SET_PASS, 0, 1, 3, parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_unlock", ATA_CMD_SEC_UNLOCK, 0, 1, 2, parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_erase_prepare", ATA_CMD_SEC_ERASE_PREP },
	{ "security_erase", ATA_CMD_SEC_ERASE_UNIT, 0, 1, 3, parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_freeze", ATA_CMD_SEC_FREEZE_LOCK },
	{ "security_disable", ATA_CMD_SEC_DISABLE_PASS, 0, 1, 2, parse_security,
	  .direction = HPA_FROM_HOST },
	{ "sanitize_status", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_STATUS, 0, 1, parse_sanitize,
	  hpa_emit_registers },
	{ "sanitize_block_erase", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_BLOCK_ERASE, 0, 1,
	  parse_sanitize },
	{ "sanitize_crypto_scramble", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_CRYPTO_SCRAMBLE, 0, 1,
	  parse_sanitize },
	{ "sanitize_overwrite", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_OVERWRITE, 1, 2,
	  parse_sanitize },
	{ "sanitize_freeze", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_FREEZE, 0, 0,
	  parse_sanitize },
	{ }
};

static int status(const struct hpa_table *table, const struct hpa_drive *drive, char *result,
		  size_t maxlen)
{
	static const char * const stages[] = { "idle", "succeeded", "running", "failed" };
	const struct hpa_state *state = &drive->state;
	size_t sz = 0;

	DMEMIT(" password=%s password_tries=%u sanitize=%s",
	       state->locked ? "locked" : state->nv.user.is_set ? "unlocked" : "none",
	       state->password_tries, stages[state->nv.sanitize.stage]);
	if (hpa_is_erasing(drive))
		DMEMIT(" erasing=%u", drive->progress * 100U / U16_MAX);
	else
		DMEMIT(" erasing=none");
	return sz;
}

const struct hpa_part hpa_erase_part = {
	.rules		= &hpa_erase_rules,
	.options	= options,
	.messages	= messages,
	.attach		= attach,
	.free_device	= hpa_free_eraser,
	.make_live	= hpa_restart_erase,
	.resume		= hpa_resume_erase,
	.status		= status,
	.prepare_job	= hpa_prepare_erase,
	.drained	= hpa_store_running_sanitize,
	.await_job	= hpa_await_erase,
};
