/* SPDX-License-Identifier: GPL-2.0-only */
/* What has to hold of the feature sets and quirks that a table adds; see invariants.h. */
#ifndef EXTRAS_H
#define EXTRAS_H

#include "ata/erase.h"
#include "ata/features.h"
#include "drive.h"

static inline void check_extra_words(const struct hpa_drive *drive, const u8 *id)
{
	const struct hpa_state *state = &drive->state;
	bool security = has(drive, HPA_HAS_SECURITY), amac = has(drive, HPA_HAS_AMAC);

	assert(id_bit(id, 83, 11) == has(drive, HPA_HAS_DCO));
	assert(id_bit(id, 86, 11) == has(drive, HPA_HAS_DCO));
	assert(id_words(id, 119, 1) == (amac ? 0x4100 : 0) && id_bit(id, 86, 15) == amac);
	assert(id_bit(id, 80, 10) == amac);
	assert(id_words(id, 59, 1) == (has(drive, HPA_HAS_SANITIZE) ? 0xd000 : 0));
	assert(id_bit(id, 82, 1) == security && id_bit(id, 85, 1) == state->nv.user.is_set);
	assert(id_bit(id, 128, 0) == security && id_bit(id, 128, 5) == security);
	assert(id_bit(id, 128, 1) == state->nv.user.is_set && id_bit(id, 128, 2) == state->locked);
	assert(id_bit(id, 128, 3) == !!(state->frozen & HPA_HAS_SECURITY));
	assert(id_bit(id, 128, 4) == !state->password_tries);
	assert(id_bit(id, 128, 8) == state->nv.maximum_level);
}

static inline void check_extra_state(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;
	enum hpa_sanitize_stage stage = state->nv.sanitize.stage;

	assert(!(hpa_needed_features(&state->nv) & ~drive->spec.features));
	assert(!(state->frozen & ~drive->spec.features));
	assert(state->nv.overlay_blocks < drive->spec.medium_blocks);
	assert(state->nv.user.is_set || !(state->locked || state->nv.maximum_level));
	assert(!state->locked || !(state->frozen & HPA_HAS_SECURITY));
	assert(!state->erase || (has(drive, HPA_HAS_SECURITY) && stage < HPA_SANITIZE_RUNNING));
	assert(stage < HPA_SANITIZE_RUNNING || !(state->frozen & HPA_HAS_SANITIZE));
	assert(!state->nv.sanitize.pattern || stage == HPA_SANITIZE_RUNNING);
	assert(!state->extra_block || state->cur.blocks == native_of(drive));
	assert(!has(drive, HPA_HAS_AMAC) || state->cur.blocks == state->nv.cap.blocks);
	assert(state->password_tries <= 5);
}

static inline bool is_master(const struct hpa_command *cmd)
{
	return cmd->data[0] & 1;
}

static inline bool gives_password(const struct hpa_command *cmd, const struct hpa_state *state)
{
	const struct hpa_secret *secret = is_master(cmd) ? &state->nv.master : &state->nv.user;
	u8 salted[48], hash[32];

	memcpy(salted, secret->salt, 16);
	memcpy(salted + 16, cmd->data + 2, 32);
	sha256(salted, sizeof(salted), hash);
	return secret->is_set && !memcmp(hash, secret->hash, sizeof(hash));
}

static inline void check_overlay_step(const struct hpa_drive *from, const struct hpa_command *cmd,
				      const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;

	if (old->nv.overlay_blocks == new->nv.overlay_blocks)
		return;
	assert(cmd->tf.command == 0xb1 && !(old->frozen & HPA_HAS_DCO) && !is_closed(from));
	assert(!old->nv.overlay_blocks || !new->nv.overlay_blocks);
	assert(old->cur.blocks == native_of(from) && old->nv.cap.blocks == native_of(from));
	assert(new->cur.blocks == native_of(to) && new->nv.cap.blocks == native_of(to));
}

static inline void check_security_step(const struct hpa_drive *from, const struct hpa_command *cmd,
				       const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;
	bool opens = old->locked && !new->locked;
	bool disables = old->nv.user.is_set && !new->nv.user.is_set;

	assert(old->locked || !new->locked);
	if (opens || disables) {
		assert(cmd->tf.command == (opens ? 0xf2 : 0xf6) && gives_password(cmd, old));
		assert(old->password_tries && !(is_master(cmd) && old->nv.maximum_level));
	}
	if (!same_passwords(old, new))
		assert(!is_closed(from) && !(old->frozen & HPA_HAS_SECURITY));
	if (cmd->tf.command == 0xf1)
		assert(gives_password(cmd, new));
}

static inline void check_erase_step(const struct hpa_drive *from, const struct hpa_command *cmd,
				    const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;
	u64 blocks = to->spec.medium_blocks;

	/* No command makes the drive claim a success, nor stops a sanitize. */
	if (old->nv.sanitize.stage != new->nv.sanitize.stage && !is_erasing(to))
		assert(old->nv.sanitize.stage == HPA_SANITIZE_FAILED &&
		       old->nv.sanitize.may_clear && new->nv.sanitize.stage == HPA_SANITIZE_IDLE);
	assert(!is_erasing(from) || (is_erasing(to) && old->erase == new->erase));
	if (is_erasing(from) || !is_erasing(to))
		return;

	if (new->erase) {
		assert(cmd->tf.command == 0xf4 && old->pair == HPA_PAIR_ERASE);
		assert(gives_password(cmd, old) && old->password_tries);
		assert(!(old->frozen & HPA_HAS_SECURITY) && same_passwords(old, new));
		blocks = cmd->data[0] & 2 ? blocks : native_of(to);
	} else {
		assert(cmd->tf.command == 0xb4 && !old->locked);
		assert((cmd->tf.feature == 0x12 && !new->nv.sanitize.pattern) ||
		       cmd->tf.feature == 0x14);
	}

	if (has(to, HPA_ERASE_SKIPS_HIDDEN))
		blocks = new->offset ? new->nv.cap.blocks : new->cur.blocks;
	assert(hpa_blocks_to_erase(to) == (has(to, HPA_ERASE_DOES_NOTHING) ? 0 : blocks));
}

/* For a command or a reset that has succeeded */
static inline void check_extra_step(const struct hpa_drive *from, const struct hpa_command *cmd,
				    const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;

	if (cmd->kind == HPA_POWER_CYCLE) {
		assert(hpa_same_nv(&old->nv, &new->nv) && new->locked == new->nv.user.is_set);
		assert(!new->frozen && !new->erase && new->password_tries == 5);
		return;
	}

	assert(!(old->frozen & ~new->frozen) && old->password_tries == new->password_tries);
	if (has(from, HPA_HAS_AMAC))
		assert(old->nv_set_used <= new->nv_set_used);
	if (cmd->kind != HPA_ATA) {
		assert(same_extras(old, new));
		return;
	}

	if (is_closed(from))
		assert(same_cap(old->cur, new->cur) && same_cap(old->nv.cap, new->nv.cap) &&
		       old->offset == new->offset);
	check_overlay_step(from, cmd, to);
	check_security_step(from, cmd, to);
	check_erase_step(from, cmd, to);
}

/* The writing is over. Only a success opens a locked drive, or lets it claim to be erased. */
static inline void end_erase(struct hpa_drive *drive, bool succeeded)
{
	const struct hpa_state old = drive->state, *new = &drive->state;

	hpa_end_erase(drive, succeeded);
	assert(!is_erasing(drive) && same_cap(old.cur, new->cur));
	assert(same_cap(old.nv.cap, new->nv.cap));
	assert(old.nv.overlay_blocks == new->nv.overlay_blocks);
	assert(!memcmp(&old.nv.master, &new->nv.master, sizeof(old.nv.master)));
	if (old.erase && succeeded)
		assert(!new->nv.user.is_set && !is_closed(drive));
	else
		assert(same_passwords(&old, new) && old.locked == new->locked);
	assert(new->nv.sanitize.stage ==
	       (old.erase ? old.nv.sanitize.stage :
		succeeded ? HPA_SANITIZE_SUCCEEDED : HPA_SANITIZE_FAILED));
}

#endif
