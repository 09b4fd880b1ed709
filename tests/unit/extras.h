/* SPDX-License-Identifier: GPL-2.0-only */
/* What has to hold of the feature sets and quirks that a table adds; see invariants.h. */
#ifndef EXTRAS_H
#define EXTRAS_H

#include "ata/features.h"
#include "drive.h"
#include "features/erase/erase.h"

static inline void check_extra_words(const struct hpa_drive *drive, const u8 *id)
{
	const struct hpa_state *state = &drive->state;
	bool security = has(drive, HPA_HAS_SECURITY), amac = has(drive, HPA_HAS_AMAC);
	bool smart = has(drive, HPA_HAS_SMART), trim = has(drive, HPA_HAS_TRIM);
	u16 methods = drive->spec.like ? 0x5000 : has(drive, HPA_HAS_CRYPTO) ? 0xf000 : 0xd000;

	assert(id_bit(id, 83, 11) == has(drive, HPA_HAS_DCO));
	assert(id_bit(id, 86, 11) == has(drive, HPA_HAS_DCO));
	assert(id_words(id, 119, 1) == ((amac ? 0x4100 : 0) | (smart ? 0x4004 : 0)));
	assert(id_bit(id, 86, 15) == (amac || smart) && id_bit(id, 82, 0) == smart);
	assert(id_bit(id, 85, 0) == (smart && !drive->health->smart_off));
	assert(id_words(id, 169, 1) == trim && id_words(id, 69, 1) == (trim ? 0x4020 : 0));
	assert(id_bit(id, 80, 10) == amac);
	assert(id_words(id, 59, 1) ==
	       ((has(drive, HPA_HAS_SANITIZE) ? methods : 0) |
		(state->multiple_off ? 0 : 0x100 | (state->multiple_blocks ?: 16))));
	assert(id_bit(id, 82, 1) == security && id_bit(id, 85, 1) == state->nv.user.is_set);
	assert(id_bit(id, 128, 0) == security);
	assert(id_bit(id, 128, 5) == (security && !drive->spec.like));
	assert(id_bit(id, 128, 1) == state->nv.user.is_set && id_bit(id, 128, 2) == state->locked);
	assert(id_bit(id, 128, 3) == is_frozen(state, HPA_HAS_SECURITY));
	assert(id_bit(id, 128, 4) == !state->password_tries);
	assert(id_bit(id, 128, 8) == state->nv.maximum_level);
}

static inline void check_extra_state(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;
	enum hpa_sanitize_stage stage = state->nv.sanitize.stage;

	assert(!(hpa_needed_features(&state->nv) & ~drive->spec.features));
	assert(!is_frozen(state, ~drive->spec.features));
	assert(!state->boot_frozen || has(drive, HPA_FROZEN_AT_BOOT));
	assert(has(drive, HPA_CAN_CAP) || state->cur.blocks == native_of(drive));
	assert(state->erase != HPA_ERASE_ENHANCED || !drive->spec.like);
	assert(state->nv.overlay_blocks < drive->spec.medium_blocks);
	assert(state->nv.user.is_set || !(state->locked || state->nv.maximum_level));
	assert(!state->locked || !is_frozen(state, HPA_HAS_SECURITY));
	assert(!state->erase || (has(drive, HPA_HAS_SECURITY) && stage < HPA_SANITIZE_RUNNING));
	assert(stage < HPA_SANITIZE_RUNNING || !is_frozen(state, HPA_HAS_SANITIZE));
	assert(!state->nv.sanitize.pattern || stage == HPA_SANITIZE_RUNNING);
	assert(!state->extra_block || state->cur.blocks == native_of(drive));
	assert(!has(drive, HPA_HAS_AMAC) || state->cur.blocks == state->nv.cap.blocks);
	assert(state->password_tries <= 5);
}

static inline bool is_master(const struct hpa_command *cmd)
{
	return cmd->data[0] & 1;
}

static inline bool gives_password(const struct hpa_command *cmd, const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;
	const struct hpa_secret *secret = is_master(cmd) ? &state->nv.master : &state->nv.user;
	u8 salted[48], hash[32] = {};

	if (is_master(cmd) && !secret->is_set && has(drive, HPA_EMPTY_MASTER_PASSWORD))
		return !memcmp(cmd->data + 2, hash, 32);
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
	assert(cmd->tf.command == 0xb1 && !is_frozen(old, HPA_HAS_DCO) && !is_closed(from));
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
		assert(cmd->tf.command == (opens ? 0xf2 : 0xf6) && gives_password(cmd, from));
		assert(old->password_tries && !(is_master(cmd) && old->nv.maximum_level));
	}
	if (!same_passwords(old, new))
		assert(!is_closed(from) && !is_frozen(old, HPA_HAS_SECURITY));
	if (cmd->tf.command == 0xf1)
		assert(gives_password(cmd, to));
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
		assert(gives_password(cmd, from) && old->password_tries);
		assert(!is_frozen(old, HPA_HAS_SECURITY) && same_passwords(old, new));
		blocks = cmd->data[0] & 2 ? blocks : native_of(to);
	} else {
		assert(cmd->tf.command == 0xb4 && !old->locked);
		assert(cmd->tf.feature == 0x14 || !new->nv.sanitize.pattern);
		assert(cmd->tf.feature == 0x14 || (cmd->tf.feature == 0x12 && !to->spec.like) ||
		       (cmd->tf.feature == 0x11 && has(to, HPA_HAS_CRYPTO)));
	}

	if (has(to, HPA_ERASE_SKIPS_HIDDEN))
		blocks = new->offset ? new->nv.cap.blocks : new->cur.blocks;
	assert(hpa_blocks_to_erase(to) == (has(to, HPA_ERASE_DOES_NOTHING) ? 0 : blocks));
}

/* Rules 53 and 54. It is I/O that wakes the drive, and hpa_execute() only plans that. */
static inline void check_mode_step(const struct hpa_state *old, const struct hpa_command *cmd,
				   const struct hpa_state *new)
{
	u8 code = cmd->kind == HPA_ATA ? cmd->tf.command : 0;

	if (code == 0xe0 || code == 0xe2 || code == 0xe6)
		assert(new->standby && cmd->io.op == HPA_IO_FLUSH);
	else if (code == 0xe1 || code == 0xe3)
		assert(!new->standby);
	else if (code != 0xb0)
		assert(new->standby == old->standby);
	assert(new->standby_timer ==
	       (code == 0xe2 || code == 0xe3 ? (u8)cmd->tf.count : old->standby_timer));
	if (code == 0xe5)
		assert(cmd->tf.count == (old->standby && !old->erase &&
					 old->nv.sanitize.stage != HPA_SANITIZE_RUNNING ?
					 0 : 0xff));
	if (code == 0xc4 || code == 0xc5 || code == 0x29 || code == 0x39 || code == 0xce)
		assert(!old->multiple_off);
}

/* For a command or a reset that has succeeded */
static inline void check_extra_step(const struct hpa_drive *from, const struct hpa_command *cmd,
				    const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;

	if (cmd->kind == HPA_POWER_CYCLE) {
		assert(hpa_same_nv(&old->nv, &new->nv) && new->locked == new->nv.user.is_set);
		assert(!is_frozen(new, ~0U) && !new->erase && new->password_tries == 5);
		assert(!new->standby && !new->standby_timer && !new->multiple_off);
		return;
	}

	check_mode_step(old, cmd, new);
	assert(old->boot_frozen == new->boot_frozen);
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
static inline void end_erase(struct hpa_drive *drive, enum hpa_reason failure)
{
	const struct hpa_state old = drive->state, *new = &drive->state;
	bool succeeded = !failure;
	bool locks = old.erase && old.nv.user.is_set && failure == HPA_DEAD_SECTOR;

	hpa_end_erase(drive, failure);
	assert(!is_erasing(drive) && same_cap(old.cur, new->cur));
	assert(same_cap(old.nv.cap, new->nv.cap));
	assert(old.nv.overlay_blocks == new->nv.overlay_blocks);
	assert(!memcmp(&old.nv.master, &new->nv.master, sizeof(old.nv.master)));
	if (old.erase && succeeded)
		assert(!new->nv.user.is_set && !is_closed(drive));
	else
		assert(same_passwords(&old, new) && new->locked == (old.locked || locks));
	assert(new->nv.sanitize.stage ==
	       (old.erase ? old.nv.sanitize.stage :
		succeeded ? HPA_SANITIZE_SUCCEEDED : HPA_SANITIZE_FAILED));
}

#endif
