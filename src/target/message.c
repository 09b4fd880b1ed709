// SPDX-License-Identifier: GPL-2.0-only
/* Messages: words to a command, and its result to words. */

#include <linux/slab.h>

#include "drive/command.h"
#include "drive/part.h"
#include "target/message.h"
#include "target/request.h"

#define LONGEST_REPLY	(ATA_ID_WORDS * sizeof("ffff") + 1)

void hpa_emit_address(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	scnprintf(result, maxlen, "%llu", cmd->tf.lba);
}

void hpa_emit_words(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	const __le16 *words = (const __le16 *)cmd->data;
	unsigned int i, sz = 0;

	for (i = 0; i < ATA_ID_WORDS; i++)
		DMEMIT("%04x%c", le16_to_cpu(words[i]), i % 8 == 7 ? '\n' : ' ');
}

void hpa_emit_registers(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	scnprintf(result, maxlen, "status=0x%02x error=0x%02x count=%u lba=%llu device=0x%02x",
		  hpa_ata_status(cmd->reason), hpa_reasons[cmd->reason].ata_error,
		  cmd->tf.count, cmd->tf.lba, cmd->tf.device);
}

static const struct hpa_message core_messages[] = {
	{ "read_native_max", ATA_CMD_READ_NATIVE_MAX, .emit = hpa_emit_address },
	{ "read_native_max_ext", ATA_CMD_READ_NATIVE_MAX_EXT, .emit = hpa_emit_address },
	{ "set_max", ATA_CMD_SET_MAX, 0, 1, 2, hpa_parse_set_max },
	{ "set_max_ext", ATA_CMD_SET_MAX_EXT, 0, 1, 2, hpa_parse_set_max },
	{ "enable_offset", ATA_CMD_SET_FEATURES, HPA_FEATURE_OFFSET_ON },
	{ "disable_offset", ATA_CMD_SET_FEATURES, HPA_FEATURE_OFFSET_OFF },
	{ "set_features", ATA_CMD_SET_FEATURES, 0, 1, 1, hpa_parse_feature },
	{ "set_max_password", ATA_CMD_SET_MAX, ATA_SET_MAX_PASSWD, 1, 1, hpa_parse_password,
	  .direction = HPA_FROM_HOST },
	{ "set_max_lock", ATA_CMD_SET_MAX, ATA_SET_MAX_LOCK },
	{ "set_max_unlock", ATA_CMD_SET_MAX, ATA_SET_MAX_UNLOCK, 1, 1, hpa_parse_password,
	  .direction = HPA_FROM_HOST },
	{ "set_max_freeze", ATA_CMD_SET_MAX, ATA_SET_MAX_FREEZE_LOCK },
	{ "identify", ATA_CMD_ID_ATA, .emit = hpa_emit_words, .direction = HPA_TO_HOST },
	{ "reset", 0, 0, 1, 1, hpa_parse_reset },
	{ "ata", 0, 0, 5, 5, hpa_parse_registers, hpa_emit_registers },
	{ }
};

static const struct hpa_message *find_message(const char *name)
{
	const struct hpa_message *message = core_messages;
	const struct hpa_part *const *part = hpa_parts;

	for (;; message = (*part++)->messages) {
		for (; message && message->name; message++)
			if (!strcasecmp(name, message->name))
				return message;
		if (!*part)
			return NULL;
	}
}

static const char *parse_message(const struct hpa_message *message, struct hpa_command *cmd,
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

static int reply(const struct hpa_message *message, const struct hpa_command *cmd,
		 char *result, unsigned int maxlen)
{
	bool error_is_reply = message->emit == hpa_emit_registers &&
			      hpa_reasons[cmd->reason].ata_error;

	if (cmd->reason && !error_is_reply)
		return hpa_errno(cmd->reason);
	if (!message->emit)
		return 0;
	message->emit(cmd, result, maxlen);
	return 1;
}

/* Returns as hpa_message() does, and sets @reason. */
static int run(struct hpa_device *device, unsigned int argc, char **argv, char *result,
	       unsigned int maxlen, enum hpa_reason *reason)
{
	const struct hpa_message *message = find_message(argv[0]);
	struct hpa_request request = { .scsi.cmd.data_bytes = ATA_SECT_SIZE };
	struct hpa_command *cmd = &request.scsi.cmd;
	struct dm_arg_set args = { argc - 1, argv + 1 };
	const char *fault;
	int r;

	cmd->data = kzalloc(cmd->data_bytes, GFP_KERNEL);
	if (!cmd->data)
		return -ENOMEM;

	fault = parse_message(message, cmd, &args);
	if (fault) {
		cmd->reason = HPA_MALFORMED;
		hpa_report(device, cmd->reason, fault);
		r = -EINVAL;
	} else if (message->run) {
		cmd->reason = message->run(device, cmd);
		if (cmd->reason)
			hpa_report(device, cmd->reason, hpa_reasons[cmd->reason].text);
		r = hpa_errno(cmd->reason);
	} else {
		hpa_send(device, &request);
		r = reply(message, cmd, result, maxlen);
	}
	*reason = cmd->reason;

	/* dm wipes its copy of the words only if the caller asked it to. */
	if (fault || cmd->direction == HPA_FROM_HOST)
		while (argc--)
			memzero_explicit(argv[argc], strlen(argv[argc]));
	kfree_sensitive(cmd->data);
	return r;
}

/* dm drops the reply of a message that fails, and the status may hold another sender's reason. */
static int explain(struct hpa_device *device, unsigned int argc, char **argv, char *result,
		   unsigned int maxlen)
{
	enum hpa_reason reason = HPA_OK;
	char *own_reply = kzalloc(LONGEST_REPLY, GFP_KERNEL);
	int r;

	if (!own_reply)
		return -ENOMEM;
	r = run(device, argc, argv, own_reply, LONGEST_REPLY, &reason);
	scnprintf(result, maxlen, "errno=%d reason=%s\n%s", max(-r, 0), hpa_reasons[reason].name,
		  own_reply);
	kfree(own_reply);
	return 1;
}

int hpa_message(struct dm_target *ti, unsigned int argc, char **argv,
		char *result, unsigned int maxlen)
{
	struct hpa_table *table = ti->private;
	enum hpa_reason reason;

	if (argc > 1 && !strcasecmp(argv[0], "explain"))
		return explain(table->device, argc - 1, argv + 1, result, maxlen);
	return run(table->device, argc, argv, result, maxlen, &reason);
}
