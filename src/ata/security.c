// SPDX-License-Identifier: GPL-2.0-only
/* The Security feature set: rules 37 to 41. */

#include "ata/security.h"
#include "ata/set-max-security.h"
#include "ata/words.h"

#define DATA_REVISION		17	/* the word after the password */
#define FIRST_REVISION		0xfffe

/* IDENTIFY words that <linux/ata.h> does not name */
#define ID_ERASE_TIME		89
#define ID_ENHANCED_TIME	90
#define ID_REVISION		92

/* The time that IDENTIFY gives is that of a disk which writes 100 MB/s. */
#define SECTORS_IN_2_MINUTES	(120 * 100000000ULL / ATA_SECT_SIZE)

enum {
	W82_SECURITY	= BIT(1),	/* enabled in word 85 */

	W128_SUPPORTED	= BIT(0),
	W128_ENABLED	= BIT(1),
	W128_LOCKED	= BIT(2),
	W128_FROZEN	= BIT(3),
	W128_EXPIRED	= BIT(4),
	W128_ENHANCED	= BIT(5),
	W128_MAXIMUM	= BIT(8),
};

void hpa_announce_security(const struct hpa_drive *drive, u8 *id)
{
	u64 sectors = drive->spec.medium_blocks << drive->spec.block_shift;
	u8 time = min_t(u64, div_u64(sectors, SECTORS_IN_2_MINUTES) + 1, 0xff);
	const struct hpa_state *state = &drive->state;
	const struct hpa_nv *nv = &state->nv;

	hpa_add_bits(id, ATA_ID_COMMAND_SET_1, W82_SECURITY);
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_1, nv->user.is_set ? W82_SECURITY : 0);
	hpa_put_word(id, ID_ERASE_TIME, time);
	hpa_put_word(id, ID_ENHANCED_TIME, time);
	hpa_put_word(id, ID_REVISION, nv->master_revision ?: FIRST_REVISION);
	hpa_put_word(id, ATA_ID_DLF, W128_SUPPORTED | W128_ENHANCED |
		     (nv->user.is_set ? W128_ENABLED : 0) |
		     (state->locked ? W128_LOCKED : 0) |
		     (state->frozen & HPA_HAS_SECURITY ? W128_FROZEN : 0) |
		     (state->password_tries ? 0 : W128_EXPIRED) |
		     (nv->maximum_level ? W128_MAXIMUM : 0));
}

static bool has_flag(const struct hpa_command *cmd, u16 flag)
{
	return hpa_get_words(cmd->data, 0, 1) & flag;
}

static struct hpa_secret *chosen_secret(struct hpa_drive *drive, const struct hpa_command *cmd)
{
	return has_flag(cmd, HPA_SECURITY_MASTER) ? &drive->state.nv.master : &drive->state.nv.user;
}

static void hash_password(const struct hpa_command *cmd, const u8 *salt, u8 *hash)
{
	u8 salted[HPA_SALT_BYTES + HPA_PASSWORD_BYTES];

	memcpy(salted, salt, HPA_SALT_BYTES);
	memcpy(salted + HPA_SALT_BYTES, cmd->data + HPA_PASSWORD_OFFSET, HPA_PASSWORD_BYTES);
	sha256(salted, sizeof(salted), hash);
	memzero_explicit(salted, sizeof(salted));
}

/* Rule 39 */
static enum hpa_reason check_password(struct hpa_drive *drive, struct hpa_command *cmd)
{
	struct hpa_state *state = &drive->state;
	const struct hpa_secret *secret;
	u8 hash[HPA_HASH_BYTES];

	if (!state->password_tries)
		return HPA_PASSWORD_EXPIRED;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	secret = chosen_secret(drive, cmd);
	if (secret == &state->nv.master && state->nv.maximum_level &&
	    cmd->tf.command != ATA_CMD_SEC_ERASE_UNIT)
		return HPA_MAXIMUM_LEVEL;
	if (!secret->is_set && !state->locked)
		return HPA_PASSWORD_NOT_SET;

	hash_password(cmd, secret->salt, hash);
	if (secret->is_set && !hpa_secrets_differ(hash, secret->hash, sizeof(hash)))
		return HPA_OK;
	if (state->locked)
		state->password_tries--;
	return HPA_WRONG_PASSWORD;
}

static enum hpa_reason check_thawed(const struct hpa_drive *drive)
{
	return drive->state.frozen & HPA_HAS_SECURITY ? HPA_SECURITY_FROZEN : HPA_OK;
}

static void forget_user_password(struct hpa_state *state)
{
	memset(&state->nv.user, 0, sizeof(state->nv.user));
	state->nv.maximum_level = false;
	state->locked = false;
}

enum hpa_reason hpa_security_set_password(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = hpa_why_closed(drive) ?: check_thawed(drive);
	struct hpa_nv *nv = &drive->state.nv;
	struct hpa_secret *secret;
	u16 revision;

	if (reason)
		return reason;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	secret = chosen_secret(drive, cmd);
	secret->is_set = true;
	get_random_bytes(secret->salt, sizeof(secret->salt));
	hash_password(cmd, secret->salt, secret->hash);

	revision = hpa_get_words(cmd->data, DATA_REVISION, 1);
	if (secret == &nv->user)
		nv->maximum_level = has_flag(cmd, HPA_SECURITY_MAXIMUM);
	else if (revision && revision != U16_MAX)
		nv->master_revision = revision;
	return HPA_OK;
}

/* It succeeds on a drive that is not locked: hdparm sends it before DISABLE PASSWORD. */
enum hpa_reason hpa_security_unlock(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = check_thawed(drive) ?: check_password(drive, cmd);

	if (!reason)
		drive->state.locked = false;
	return reason;
}

enum hpa_reason hpa_security_erase_prepare(struct hpa_drive *drive, struct hpa_command *cmd)
{
	return hpa_why_busy(drive) ?: check_thawed(drive);
}

enum hpa_reason hpa_security_erase_unit(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = hpa_security_erase_prepare(drive, cmd);

	if (reason)
		return reason;
	if (cmd->pair != HPA_PAIR_ERASE)
		return HPA_UNPREPARED;
	reason = check_password(drive, cmd);
	if (!reason)
		drive->state.erase = has_flag(cmd, HPA_SECURITY_ENHANCED) ? HPA_ERASE_ENHANCED :
									    HPA_ERASE_NORMAL;
	return reason;
}

/* Rule 41: the password goes last, so an erase that is cut short leaves the drive locked. */
void hpa_end_security_erase(struct hpa_drive *drive, bool succeeded)
{
	drive->state.erase = HPA_ERASE_NONE;
	if (succeeded)
		forget_user_password(&drive->state);
}

enum hpa_reason hpa_security_freeze(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = hpa_why_closed(drive);

	if (!reason)
		drive->state.frozen |= HPA_HAS_SECURITY;
	return reason;
}

enum hpa_reason hpa_security_disable(struct hpa_drive *drive, struct hpa_command *cmd)
{
	enum hpa_reason reason = hpa_why_closed(drive) ?: check_thawed(drive) ?:
				 check_password(drive, cmd);

	if (!reason)
		forget_user_password(&drive->state);
	return reason;
}
