// SPDX-License-Identifier: GPL-2.0-only
/* Messages: words to a command, and its result to words. */

#include <linux/slab.h>

#include "drive/command.h"
#include "features/accessible-max/accessible-max.h"
#include "features/erase/sanitize.h"
#include "sata/port/port.h"
#include "target/arguments.h"
#include "target/message.h"
#include "target/request.h"

#define LONGEST_REPLY	(ATA_ID_WORDS * sizeof("ffff") + 1)

static void emit_address(const struct hpa_command *cmd, char *result, unsigned int maxlen)
{
	scnprintf(result, maxlen, "%llu", cmd->tf.lba);
}

static void emit_words(const struct hpa_command *cmd, char *result, unsigned int maxlen)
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

static const char *parse_note(struct hpa_command *cmd, struct dm_arg_set *args)
{
	if (!hpa_is_note(args->argv[0]))
		return "a note is up to 127 ASCII characters, without a space or an equals sign";
	if (strcmp(args->argv[0], "none"))
		strscpy((char *)cmd->data, args->argv[0], HPA_NOTE_BYTES);
	return NULL;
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
	{ "identify", ATA_CMD_ID_ATA, .emit = emit_words, .direction = HPA_TO_HOST },
	{ "dco_identify", ATA_CMD_CONF_OVERLAY, ATA_DCO_IDENTIFY, .emit = emit_words,
	  .direction = HPA_TO_HOST },
	{ "dco_set", ATA_CMD_CONF_OVERLAY, ATA_DCO_SET, 1, 1, hpa_parse_overlay,
	  .direction = HPA_FROM_HOST },
	{ "dco_restore", ATA_CMD_CONF_OVERLAY, ATA_DCO_RESTORE },
	{ "dco_freeze", ATA_CMD_CONF_OVERLAY, ATA_DCO_FREEZE_LOCK },
	{ "amac_native", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_GET_NATIVE, .emit = emit_address },
	{ "amac_set", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_SET, 1, 1, hpa_parse_address },
	{ "amac_freeze", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_FREEZE },
	{ "security_password", ATA_CMD_SEC_SET_PASS, 0, 1, 3, hpa_parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_unlock", ATA_CMD_SEC_UNLOCK, 0, 1, 2, hpa_parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_erase_prepare", ATA_CMD_SEC_ERASE_PREP },
	{ "security_erase", ATA_CMD_SEC_ERASE_UNIT, 0, 1, 3, hpa_parse_security,
	  .direction = HPA_FROM_HOST },
	{ "security_freeze", ATA_CMD_SEC_FREEZE_LOCK },
	{ "security_disable", ATA_CMD_SEC_DISABLE_PASS, 0, 1, 2, hpa_parse_security,
	  .direction = HPA_FROM_HOST },
	{ "sanitize_status", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_STATUS, 0, 1, hpa_parse_sanitize,
	  emit_registers },
	{ "sanitize_block_erase", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_BLOCK_ERASE, 0, 1,
	  hpa_parse_sanitize },
	{ "sanitize_crypto_scramble", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_CRYPTO_SCRAMBLE, 0, 1,
	  hpa_parse_sanitize },
	{ "sanitize_overwrite", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_OVERWRITE, 1, 2,
	  hpa_parse_sanitize },
	{ "sanitize_freeze", ATA_CMD_SANITIZE_DEVICE, HPA_SANITIZE_FREEZE, 0, 0,
	  hpa_parse_sanitize },
	{ "reset", 0, 0, 1, 1, hpa_parse_reset },
	{ "ata", 0, 0, 5, 5, hpa_parse_registers, emit_registers },
	{ "note", 0, 0, 1, 1, parse_note },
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

/* For the messages that are no ATA command */
static int run_own(struct hpa_device *device, const struct message *message,
		   struct hpa_command *cmd)
{
	cmd->reason = message->port_change ? hpa_change_port(device, message->port_change) :
					     hpa_submit_note(device, (char *)cmd->data);
	if (cmd->reason)
		hpa_report(device, cmd->reason, hpa_reasons[cmd->reason].text);
	return hpa_errno(cmd->reason);
}

/* Returns as hpa_message() does, and sets @reason. */
static int run(struct hpa_device *device, unsigned int argc, char **argv, char *result,
	       unsigned int maxlen, enum hpa_reason *reason)
{
	const struct message *message = find_message(argv[0]);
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
	} else if (message->port_change || message->parse == parse_note) {
		r = run_own(device, message, cmd);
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
