// SPDX-License-Identifier: GPL-2.0-only
/* The words after a message's name. */

#include "ata/words.h"
#include "features/erase/sanitize.h"
#include "features/erase/security.h"
#include "features/overlay/overlay.h"
#include "target/arguments.h"
#include "target/compat.h"

/* Decimal or 0x hex. A leading zero does not mean octal. */
static bool parse_number(const char *word, u64 limit, u64 *value)
{
	return !kstrtou64(word, strncasecmp(word, "0x", 2) ? 10 : 16, value) && *value <= limit;
}

const char *hpa_parse_set_max(struct hpa_command *cmd, struct dm_arg_set *args)
{
	bool ext = cmd->tf.command == ATA_CMD_SET_MAX_EXT;
	const char *lifetime = args->argc > 1 ? args->argv[1] : "volatile";

	if (!parse_number(args->argv[0], ext ? HPA_LBA48_MAX : HPA_LBA28_MAX, &cmd->tf.lba))
		return ext ? "the address is not a number of up to 48 bits" :
			     "the address is not a number of up to 28 bits; see set_max_ext";

	if (!strcasecmp(lifetime, "nonvolatile"))
		cmd->tf.count = HPA_COUNT_NONVOLATILE;
	else if (strcasecmp(lifetime, "volatile"))
		return "only volatile or nonvolatile may follow the address";
	return NULL;
}

const char *hpa_parse_feature(struct hpa_command *cmd, struct dm_arg_set *args)
{
	u64 code;

	if (!parse_number(args->argv[0], U8_MAX, &code))
		return "the feature is not a number from 0 to 255";
	cmd->tf.feature = code;
	return NULL;
}

const char *hpa_parse_password(struct hpa_command *cmd, struct dm_arg_set *args)
{
	char hex[2 * HPA_PASSWORD_BYTES];
	size_t digits = strlen(args->argv[0]);
	bool bad = digits > sizeof(hex);

	memcpy_and_pad(hex, sizeof(hex), args->argv[0], digits, '0');
	bad |= hex2bin(cmd->data + HPA_PASSWORD_OFFSET, hex, HPA_PASSWORD_BYTES) < 0;
	memzero_explicit(hex, sizeof(hex));
	return bad ? "the password is not 1 to 64 hex digits" : NULL;
}

const char *hpa_parse_reset(struct hpa_command *cmd, struct dm_arg_set *args)
{
	if (!strcasecmp(args->argv[0], "soft"))
		cmd->kind = HPA_SOFT_RESET;
	else if (!strcasecmp(args->argv[0], "hard"))
		cmd->kind = HPA_HARD_RESET;
	else if (!strcasecmp(args->argv[0], "power"))
		cmd->kind = HPA_POWER_CYCLE;
	else
		return "the reset is not soft, hard or power";
	return NULL;
}

const char *hpa_parse_registers(struct hpa_command *cmd, struct dm_arg_set *args)
{
	u64 command, feature, count, lba, device;

	if (!parse_number(args->argv[0], U8_MAX, &command))
		return "the command is not a number from 0 to 255";
	if (!parse_number(args->argv[1], U8_MAX, &feature))
		return "the feature is not a number from 0 to 255";
	if (!parse_number(args->argv[2], U16_MAX, &count))
		return "the count is not a number from 0 to 65535";
	if (!parse_number(args->argv[3], HPA_LBA48_MAX, &lba))
		return "the lba is not a number of up to 48 bits";
	if (!parse_number(args->argv[4], U8_MAX, &device))
		return "the device is not a number from 0 to 255";

	cmd->tf = (struct hpa_taskfile) {
		.command = command,
		.feature = feature,
		.count = count,
		.lba = lba,
		.device = device,
	};
	return NULL;
}

const char *hpa_parse_address(struct hpa_command *cmd, struct dm_arg_set *args)
{
	if (!parse_number(args->argv[0], HPA_LBA48_MAX, &cmd->tf.lba))
		return "the address is not a number of up to 48 bits";
	return NULL;
}

const char *hpa_parse_overlay(struct hpa_command *cmd, struct dm_arg_set *args)
{
	const char *fault = hpa_parse_address(cmd, args);

	/* With every feature left on, whichever the drive has */
	hpa_fill_overlay(UINT_MAX, cmd->tf.lba, cmd->data);
	cmd->tf.lba = 0;
	return fault;
}

/* Take the next word if it is one of these two, and tell whether it is the second. */
static bool take_choice(struct dm_arg_set *args, const char *usual, const char *other)
{
	bool is_other = args->argc && !strcasecmp(*args->argv, other);

	if (is_other || (args->argc && !strcasecmp(*args->argv, usual)))
		dm_shift_arg(args);
	return is_other;
}

const char *hpa_parse_security(struct hpa_command *cmd, struct dm_arg_set *args)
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

const char *hpa_parse_sanitize(struct hpa_command *cmd, struct dm_arg_set *args)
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
		if (!parse_number(dm_shift_arg(args), U32_MAX, &pattern))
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
