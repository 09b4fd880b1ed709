// SPDX-License-Identifier: GPL-2.0-only
/* Messages: words to a command, and its result to words. */

#include <linux/slab.h>

#include "device/command.h"
#include "target/message.h"
#include "target/request.h"

/* Decimal or 0x hex. A leading zero does not mean octal. */
static bool parse_number(const char *word, u64 limit, u64 *value)
{
	return !kstrtou64(word, strncasecmp(word, "0x", 2) ? 10 : 16, value) && *value <= limit;
}

/*
 * Each parser fills in a command from the words after the message's name, and
 * returns NULL, or what is wrong with them.
 */

static const char *parse_set_max(struct hpa_command *cmd, struct dm_arg_set *args)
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

static const char *parse_feature(struct hpa_command *cmd, struct dm_arg_set *args)
{
	u64 code;

	if (!parse_number(args->argv[0], U8_MAX, &code))
		return "the feature is not a number from 0 to 255";
	cmd->tf.feature = code;
	return NULL;
}

static const char *parse_password(struct hpa_command *cmd, struct dm_arg_set *args)
{
	char hex[2 * HPA_PASSWORD_BYTES];
	size_t digits = strlen(args->argv[0]);
	bool bad = digits > sizeof(hex);

	memcpy_and_pad(hex, sizeof(hex), args->argv[0], digits, '0');
	bad |= hex2bin(cmd->data + HPA_PASSWORD_OFFSET, hex, HPA_PASSWORD_BYTES) < 0;
	memzero_explicit(hex, sizeof(hex));
	return bad ? "the password is not 1 to 64 hex digits" : NULL;
}

static const char *parse_reset(struct hpa_command *cmd, struct dm_arg_set *args)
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

static const char *parse_registers(struct hpa_command *cmd, struct dm_arg_set *args)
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

static void emit_address(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	scnprintf(result, maxlen, "%llu", cmd->tf.lba);
}

static void emit_identify(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	const __le16 *words = (const __le16 *)cmd->data;
	unsigned int i, sz = 0;

	for (i = 0; i < ATA_ID_WORDS; i++)
		DMEMIT("%04x%c", le16_to_cpu(words[i]), i % 8 == 7 ? '\n' : ' ');
}

static void emit_registers(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	scnprintf(result, maxlen, "status=0x%02x error=0x%02x count=%u lba=%llu device=0x%02x",
		  hpa_ata_status(cmd->reason), hpa_reasons[cmd->reason].ata_error,
		  cmd->tf.count, cmd->tf.lba, cmd->tf.device);
}

static const struct message {
	const char *name;
	u8 command, feature;
	unsigned int min_args, max_args;
	const char *(*parse)(struct hpa_command *cmd, struct dm_arg_set *args);
	void (*emit)(const struct hpa_command *cmd, char *result, unsigned int maxlen);
	enum hpa_direction direction;	/* of one sector of data */
	enum hpa_port_change port_change;	/* instead of a command */
} messages[] = {
	{ "read_native_max", ATA_CMD_READ_NATIVE_MAX, .emit = emit_address },
	{ "read_native_max_ext", ATA_CMD_READ_NATIVE_MAX_EXT, .emit = emit_address },
	{ "set_max", ATA_CMD_SET_MAX, 0, 1, 2, parse_set_max },
	{ "set_max_ext", ATA_CMD_SET_MAX_EXT, 0, 1, 2, parse_set_max },
	{ "enable_offset", ATA_CMD_SET_FEATURES, HPA_FEATURE_OFFSET_ON },
	{ "disable_offset", ATA_CMD_SET_FEATURES, HPA_FEATURE_OFFSET_OFF },
	{ "set_features", ATA_CMD_SET_FEATURES, 0, 1, 1, parse_feature },
	{ "set_max_password", ATA_CMD_SET_MAX, ATA_SET_MAX_PASSWD, 1, 1, parse_password,
	  .direction = HPA_FROM_HOST },
	{ "set_max_lock", ATA_CMD_SET_MAX, ATA_SET_MAX_LOCK },
	{ "set_max_unlock", ATA_CMD_SET_MAX, ATA_SET_MAX_UNLOCK, 1, 1, parse_password,
	  .direction = HPA_FROM_HOST },
	{ "set_max_freeze", ATA_CMD_SET_MAX, ATA_SET_MAX_FREEZE_LOCK },
	{ "identify", ATA_CMD_ID_ATA, .emit = emit_identify, .direction = HPA_TO_HOST },
	{ "reset", 0, 0, 1, 1, parse_reset },
	{ "ata", 0, 0, 5, 5, parse_registers, emit_registers },
	{ "attach_sata", .port_change = HPA_PORT_ATTACH },
	{ "replug_sata", .port_change = HPA_PORT_REPLUG },
	{ "detach_sata", .port_change = HPA_PORT_DETACH },
};

static const struct message *find_message(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(messages); i++)
		if (!strcasecmp(name, messages[i].name))
			return &messages[i];
	return NULL;
}

static const char *parse_message(const struct message *message, struct hpa_command *cmd,
				 struct dm_arg_set *args)
{
	/* The word is not logged: a slip could have put a password there. */
	if (!message)
		return "unknown message";
	if (args->argc < message->min_args || args->argc > message->max_args)
		return "wrong number of arguments";

	cmd->tf.command = message->command;
	cmd->tf.feature = message->feature;
	cmd->tf.device = ATA_LBA;
	cmd->direction = message->direction;

	/* Rule 2: a named security message is never taken for SET MAX ADDRESS. */
	cmd->unpaired = message->command == ATA_CMD_SET_MAX && message->feature;

	return message->parse ? message->parse(cmd, args) : NULL;
}

static int reply(const struct message *message, const struct hpa_command *cmd,
		 char *result, unsigned int maxlen)
{
	bool error_is_reply = message->emit == emit_registers && hpa_reasons[cmd->reason].ata_error;

	if (cmd->reason && !error_is_reply)
		return hpa_errno(cmd->reason);
	if (!message->emit)
		return 0;
	message->emit(cmd, result, maxlen);
	return 1;
}

static int change_port(struct hpa_device *device, enum hpa_port_change change)
{
	enum hpa_reason reason = hpa_change_port(device, change);

	if (reason)
		hpa_report(device, reason, hpa_reasons[reason].text);
	return hpa_errno(reason);
}

int hpa_message(struct dm_target *ti, unsigned int argc, char **argv,
		char *result, unsigned int maxlen)
{
	const struct message *message = find_message(argv[0]);
	struct hpa_request request = { .scsi.cmd.data_bytes = ATA_SECT_SIZE };
	struct hpa_command *cmd = &request.scsi.cmd;
	struct dm_arg_set args = { argc - 1, argv + 1 };
	struct hpa_table *table = ti->private;
	const char *fault;
	int r;

	cmd->data = kzalloc(cmd->data_bytes, GFP_KERNEL);
	if (!cmd->data)
		return -ENOMEM;

	fault = parse_message(message, cmd, &args);
	if (fault) {
		hpa_report(table->device, HPA_MALFORMED, fault);
		r = -EINVAL;
	} else if (message->port_change) {
		r = change_port(table->device, message->port_change);
	} else {
		r = hpa_send(table->device, &request) ?: reply(message, cmd, result, maxlen);
	}

	/* dm wipes its copy of the words only if the caller asked it to. */
	if (fault || cmd->direction == HPA_FROM_HOST)
		while (argc--)
			memzero_explicit(argv[argc], strlen(argv[argc]));
	kfree_sensitive(cmd->data);
	return r;
}
