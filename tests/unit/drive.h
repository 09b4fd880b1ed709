/* SPDX-License-Identifier: GPL-2.0-only */
/* The tests' own way to look at a drive. */
#ifndef DRIVE_H
#define DRIVE_H

#include <assert.h>
#include <stdlib.h>

#include "ata/commands.h"
#include "ata/execute.h"
#include "features/health/health.h"
#include "features/quirks/quirks.h"

/* As the target starts a new drive */
static inline void boot(struct hpa_drive *drive, struct hpa_nv nv)
{
	hpa_power_on(drive, nv);
	drive->power_cycles = 0;
	hpa_freeze_at_boot(drive);
}

static inline bool has(const struct hpa_drive *drive, unsigned int feature)
{
	return drive->spec.features & feature;
}

static inline bool same_cap(struct hpa_cap a, struct hpa_cap b)
{
	return a.blocks == b.blocks && a.set_by == b.set_by;
}

static inline bool same_security(const struct hpa_state *a, const struct hpa_state *b)
{
	return a->security == b->security && a->has_password == b->has_password &&
	       !memcmp(a->password, b->password, sizeof(a->password));
}

static inline bool same_passwords(const struct hpa_state *a, const struct hpa_state *b)
{
	return !memcmp(&a->nv.user, &b->nv.user, sizeof(a->nv.user)) &&
	       !memcmp(&a->nv.master, &b->nv.master, sizeof(a->nv.master)) &&
	       a->nv.maximum_level == b->nv.maximum_level;
}

static inline bool same_extras(const struct hpa_state *a, const struct hpa_state *b)
{
	return hpa_same_nv(&a->nv, &b->nv) && a->erase == b->erase && a->frozen == b->frozen &&
	       a->boot_frozen == b->boot_frozen && a->locked == b->locked;
}

/* All but the pair, standby and the two counts of tries */
static inline bool same_settings(const struct hpa_state *a, const struct hpa_state *b)
{
	return same_extras(a, b) && same_cap(a->cur, b->cur) && same_security(a, b) &&
	       a->nv_set_used == b->nv_set_used && a->offset == b->offset &&
	       a->revert == b->revert && a->lookahead == b->lookahead &&
	       a->write_through == b->write_through && a->extra_block == b->extra_block &&
	       a->standby_timer == b->standby_timer && a->multiple_off == b->multiple_off &&
	       a->multiple_blocks == b->multiple_blocks;
}

static inline bool is_frozen(const struct hpa_state *state, unsigned int feature)
{
	return (state->frozen | state->boot_frozen) & feature;
}

static inline u64 native_of(const struct hpa_drive *drive)
{
	return drive->state.nv.overlay_blocks ?: drive->spec.medium_blocks;
}

static inline bool is_erasing(const struct hpa_drive *drive)
{
	return drive->state.erase || drive->state.nv.sanitize.stage == HPA_SANITIZE_RUNNING;
}

static inline bool is_closed(const struct hpa_drive *drive)
{
	return is_erasing(drive) || drive->state.locked ||
	       drive->state.nv.sanitize.stage == HPA_SANITIZE_FAILED;
}

static inline u64 id_words(const u8 *id, int word, int words)
{
	u64 value = 0;

	for (int i = 2 * words - 1; i >= 0; i--)
		value = value << 8 | id[2 * word + i];
	return value;
}

static inline bool id_bit(const u8 *id, int word, int bit)
{
	return id_words(id, word, 1) >> bit & 1;
}

/*
 * The IDENTIFY data of a made-up drive with DCO, no SET MAX, a Security feature set without the
 * enhanced erase, and a Sanitize that can only overwrite.
 */
static inline const u8 *made_up_drive(void)
{
	static const u16 words[][2] = {
		{ 47, 0x8010 }, { 59, 0x5000 }, { 82, 0x006a }, { 83, 0x7c00 }, { 84, 0x4000 },
		{ 85, 0x0068 }, { 86, 0x3c00 }, { 87, 0x4000 }, { 128, 0x0001 },
	};
	static u8 id[512];

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		hpa_put_word(id, words[i][0], words[i][1]);
	return id;
}

#endif
