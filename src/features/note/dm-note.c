// SPDX-License-Identifier: GPL-2.0-only
/* The message that stores a note with the state, for programs such as hpactl. */

#include "drive/command.h"
#include "features/parts.h"
#include "target/message.h"

static const char *parse_note(struct hpa_command *cmd, struct dm_arg_set *args)
{
	if (!hpa_is_note(args->argv[0]))
		return "a note is up to 127 ASCII characters, without a space or an equals sign";
	if (strcmp(args->argv[0], "none"))
		strscpy((char *)cmd->data, args->argv[0], HPA_NOTE_BYTES);
	return NULL;
}

static enum hpa_reason store_note(struct hpa_device *device, const struct hpa_command *cmd)
{
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT };
	struct hpa_change change = { device };
	enum hpa_reason reason;

	spin_lock(&device->lock);
	reason = hpa_wait_to_run(device, &sender, HPA_IO_NONE) ?: hpa_why_busy(&device->drive);
	if (!reason) {
		change.next = device->drive;
		strscpy_pad(change.next.state.nv.note, (char *)cmd->data, HPA_NOTE_BYTES);
		reason = hpa_apply(&change, &sender);
	}
	spin_unlock(&device->lock);
	return reason;
}

static const struct hpa_message messages[] = {
	{ "note", 0, 0, 1, 1, parse_note, .run = store_note },
	{ }
};

const struct hpa_part hpa_note_part = {
	.messages	= messages,
};
