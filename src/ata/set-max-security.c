// SPDX-License-Identifier: GPL-2.0-only
/* The SET MAX security extension: rules 12 and 13. */

#include "ata/commands.h"

enum hpa_reason hpa_check_unlocked(const struct hpa_drive *drive)
{
	enum hpa_reason closed = hpa_why_closed(drive);

	if (closed)
		return closed;

	switch (drive->state.security) {
	case HPA_LOCKED:
		return HPA_IS_LOCKED;
	case HPA_FROZEN:
		return HPA_IS_FROZEN;
	default:
		return HPA_OK;
	}
}

static enum hpa_reason set_password(struct hpa_state *state, struct hpa_command *cmd)
{
	if (state->security == HPA_LOCKED)
		return HPA_IS_LOCKED;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	memcpy(state->password, cmd->data + HPA_PASSWORD_OFFSET, HPA_PASSWORD_BYTES);
	state->has_password = true;
	state->security = HPA_UNLOCKED;
	return HPA_OK;
}

static enum hpa_reason lock(struct hpa_state *state)
{
	if (state->security == HPA_LOCKED)
		return HPA_IS_LOCKED;
	if (state->security == HPA_INACTIVE)
		return HPA_NO_PASSWORD;

	state->security = HPA_LOCKED;
	state->unlock_tries = HPA_UNLOCK_TRIES;
	return HPA_OK;
}

/* In constant time. crypto_memneq() would need a library that a kernel may lack. */
bool hpa_secrets_differ(const u8 *a, const u8 *b, unsigned int bytes)
{
	unsigned int i;
	u8 bits = 0;

	for (i = 0; i < bytes; i++) {
		bits |= a[i] ^ b[i];
		OPTIMIZER_HIDE_VAR(bits);
	}
	return bits;
}

static enum hpa_reason unlock(struct hpa_state *state, struct hpa_command *cmd)
{
	if (state->security != HPA_LOCKED)
		return HPA_NOT_LOCKED;
	if (!state->unlock_tries)
		return HPA_NO_TRIES;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	if (hpa_secrets_differ(state->password, cmd->data + HPA_PASSWORD_OFFSET,
			       HPA_PASSWORD_BYTES)) {
		state->unlock_tries--;
		return HPA_WRONG_PASSWORD;
	}
	state->security = HPA_UNLOCKED;
	return HPA_OK;
}

/* F9h when it does not follow READ NATIVE MAX (rule 1) */
enum hpa_reason hpa_set_max_security(struct hpa_drive *drive, struct hpa_command *cmd)
{
	struct hpa_state *state = &drive->state;
	u8 feature = cmd->tf.feature;

	if (feature < ATA_SET_MAX_PASSWD || feature > ATA_SET_MAX_FREEZE_LOCK)
		return HPA_UNPAIRED;
	if (!hpa_has(drive, HPA_HAS_SET_MAX_SECURITY))
		return HPA_UNSUPPORTED;
	if (state->security == HPA_FROZEN)
		return HPA_IS_FROZEN;

	switch (feature) {
	case ATA_SET_MAX_PASSWD:
		return set_password(state, cmd);
	case ATA_SET_MAX_LOCK:
		return lock(state);
	case ATA_SET_MAX_UNLOCK:
		return unlock(state, cmd);
	default:
		state->security = HPA_FROZEN;
		return HPA_OK;
	}
}
