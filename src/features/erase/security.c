// SPDX-License-Identifier: GPL-2.0-only
/* The Security feature set: rules 37 to 41. */

#include "ata/commands.h"
#include "ata/words.h"
#include "features/erase/security.h"
#include "features/identity/announced.h"

#define DATA_REVISION		17	/* the word after the password */
#define FIRST_REVISION		0xfffe

/* IDENTIFY words that <linux/ata.h> does not name */
#define ID_ERASE_TIME		89
#define ID_ENHANCED_TIME	90
#define ID_REVISION		92

/* Unless the table says otherwise, the time is that of a disk which writes 100 MB/s. */
#define SECTORS_IN_2_MINUTES	(120 * 100000000ULL / ATA_SECT_SIZE)

enum {
	W82_SECURITY	= BIT(1),	/* enabled in word 85 */
	W89_LONG_FORM	= BIT(15),	/* the time has 15 bits, not 8 */

	W128_SUPPORTED	= BIT(0),
	W128_ENABLED	= BIT(1),
	W128_LOCKED	= BIT(2),
	W128_FROZEN	= BIT(3),
	W128_EXPIRED	= BIT(4),
	W128_ENHANCED	= BIT(5),
	W128_MAXIMUM	= BIT(8),
};

bool hpa_has_enhanced_erase(const struct hpa_drive *drive)
{
	return hpa_has(drive, HPA_HAS_SECURITY) &&
	       hpa_announces(drive, HPA_HAS_SECURITY, ATA_ID_DLF, W128_ENHANCED);
}

/* 0 if the drive is not like a real one that has this feature set */
static u16 real_word(const struct hpa_spec *spec, unsigned int word)
{
	return spec->like && !(spec->added & HPA_HAS_SECURITY) ?
	       hpa_get_words(spec->like, word, 1) : 0;
}

/* In units of two minutes */
static u16 erase_time(const struct hpa_spec *spec, unsigned int word)
{
	u64 sectors = spec->medium_blocks << spec->block_shift;
	u16 units = DIV_ROUND_UP(spec->erase_seconds, 120);

	if (units)
		return units | (units >= 0xff ? W89_LONG_FORM : 0);
	return real_word(spec, word) ?:
	       min_t(u64, div_u64(sectors, SECTORS_IN_2_MINUTES) + 1, 0xff);
}

void hpa_announce_security(const struct hpa_drive *drive, u8 *id)
{
	const struct hpa_spec *spec = &drive->spec;
	bool enhanced = hpa_has_enhanced_erase(drive);
	const struct hpa_state *state = &drive->state;
	const struct hpa_nv *nv = &state->nv;

	hpa_add_bits(id, ATA_ID_COMMAND_SET_1, W82_SECURITY);
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_1, nv->user.is_set ? W82_SECURITY : 0);
	hpa_put_word(id, ID_ERASE_TIME, erase_time(spec, ID_ERASE_TIME));
	hpa_put_word(id, ID_ENHANCED_TIME, enhanced ? erase_time(spec, ID_ENHANCED_TIME) : 0);
	hpa_put_word(id, ID_REVISION,
		     nv->master_revision ?: real_word(spec, ID_REVISION) ?: FIRST_REVISION);
	hpa_put_word(id, ATA_ID_DLF, W128_SUPPORTED | (enhanced ? W128_ENHANCED : 0) |
		     (nv->user.is_set ? W128_ENABLED : 0) |
		     (state->locked ? W128_LOCKED : 0) |
		     (hpa_frozen(state) & HPA_HAS_SECURITY ? W128_FROZEN : 0) |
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

/* Rule 48 */
static bool has_factory_password(const struct hpa_drive *drive, const struct hpa_secret *secret)
{
	return secret == &drive->state.nv.master && !secret->is_set &&
	       hpa_has(drive, HPA_EMPTY_MASTER_PASSWORD);
}

static bool matches(const struct hpa_drive *drive, const struct hpa_command *cmd,
		    const struct hpa_secret *secret)
{
	static const u8 empty[HPA_PASSWORD_BYTES];
	u8 hash[HPA_HASH_BYTES];

	if (has_factory_password(drive, secret))
		return !memcmp(cmd->data + HPA_PASSWORD_OFFSET, empty, sizeof(empty));
	hash_password(cmd, secret->salt, hash);
	return secret->is_set && !hpa_secrets_differ(hash, secret->hash, sizeof(hash));
}

/* Rule 39 */
static enum hpa_reason check_password(struct hpa_drive *drive, struct hpa_command *cmd)
{
	struct hpa_state *state = &drive->state;
	const struct hpa_secret *secret;

	if (!state->password_tries)
		return HPA_PASSWORD_EXPIRED;
	if (!hpa_transfers(cmd, HPA_FROM_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;

	secret = chosen_secret(drive, cmd);
	if (secret == &state->nv.master && state->nv.maximum_level &&
	    cmd->tf.command != ATA_CMD_SEC_ERASE_UNIT)
		return HPA_MAXIMUM_LEVEL;
	if (!secret->is_set && !state->locked && !has_factory_password(drive, secret))
		return HPA_PASSWORD_NOT_SET;

	if (matches(drive, cmd, secret))
		return HPA_OK;
	if (state->locked)
		state->password_tries--;
	return HPA_WRONG_PASSWORD;
}

static enum hpa_reason check_thawed(const struct hpa_drive *drive)
{
	return hpa_frozen(&drive->state) & HPA_HAS_SECURITY ? HPA_SECURITY_FROZEN : HPA_OK;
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
	if (reason)
		return reason;

	if (!has_flag(cmd, HPA_SECURITY_ENHANCED))
		drive->state.erase = HPA_ERASE_NORMAL;
	else if (hpa_has_enhanced_erase(drive))
		drive->state.erase = HPA_ERASE_ENHANCED;
	else
		return HPA_UNSUPPORTED;
	cmd->is_enhanced = drive->state.erase == HPA_ERASE_ENHANCED;
	return HPA_OK;
}

/* Rule 41: the password goes last, so an erase that is cut short leaves the drive locked. */
void hpa_end_security_erase(struct hpa_drive *drive, enum hpa_reason failure)
{
	drive->state.erase = HPA_ERASE_NONE;
	if (!failure)
		forget_user_password(&drive->state);
	/* Rule 56 */
	if (failure == HPA_DEAD_SECTOR)
		drive->state.locked = drive->state.nv.user.is_set;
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
