// SPDX-License-Identifier: GPL-2.0-only
/* The words after a message's name. */

#include "target/compat.h"
#include "target/message.h"

bool hpa_parse_number(const char *word, u64 limit, u64 *value)
{
	return !kstrtou64(word, strncasecmp(word, "0x", 2) ? 10 : 16, value) && *value <= limit;
}

const char *hpa_parse_set_max(struct hpa_command *cmd, struct dm_arg_set *args)
{
	bool ext = cmd->tf.command == ATA_CMD_SET_MAX_EXT;
	const char *lifetime = args->argc > 1 ? args->argv[1] : "volatile";

	if (!hpa_parse_number(args->argv[0], ext ? HPA_LBA48_MAX : HPA_LBA28_MAX, &cmd->tf.lba))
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

	if (!hpa_parse_number(args->argv[0], U8_MAX, &code))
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

	if (!hpa_parse_number(args->argv[0], U8_MAX, &command))
		return "the command is not a number from 0 to 255";
	if (!hpa_parse_number(args->argv[1], U8_MAX, &feature))
		return "the feature is not a number from 0 to 255";
	if (!hpa_parse_number(args->argv[2], U16_MAX, &count))
		return "the count is not a number from 0 to 65535";
	if (!hpa_parse_number(args->argv[3], HPA_LBA48_MAX, &lba))
		return "the lba is not a number of up to 48 bits";
	if (!hpa_parse_number(args->argv[4], U8_MAX, &device))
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
	if (!hpa_parse_number(args->argv[0], HPA_LBA48_MAX, &cmd->tf.lba))
		return "the address is not a number of up to 48 bits";
	return NULL;
}
