/* SPDX-License-Identifier: GPL-2.0-only */
/* What has to hold in every state of a drive, and across every command. */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include <assert.h>
#include <stdlib.h>

#include "ata/execute.h"

static inline bool has(const struct hpa_drive *drive, unsigned int feature)
{
	return drive->spec.profile->features & feature;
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

/* All but the pair and the unlock counter */
static inline bool same_settings(const struct hpa_state *a, const struct hpa_state *b)
{
	return same_cap(a->nv, b->nv) && same_cap(a->cur, b->cur) && same_security(a, b) &&
	       a->nv_set_used == b->nv_set_used && a->offset == b->offset &&
	       a->revert == b->revert && a->lookahead == b->lookahead &&
	       a->write_through == b->write_through;
}

/* A rotation of the medium, so one-to-one and in range. */
static inline u64 expected_sector(const struct hpa_drive *drive, u64 sector)
{
	u64 shift_blocks = drive->state.offset ? drive->state.nv.blocks : 0;

	return (sector + (shift_blocks << drive->spec.block_shift)) %
	       (drive->spec.native_blocks << drive->spec.block_shift);
}

static inline void check_request(const struct hpa_drive *drive, u64 sector, u32 sectors)
{
	u64 size = drive->state.cur.blocks << drive->spec.block_shift;
	u64 first = expected_sector(drive, sector);
	u64 to_the_end = (drive->spec.native_blocks << drive->spec.block_shift) - first;
	struct hpa_extent extent = { sector, sectors };
	struct hpa_map map = hpa_drive_map(drive);
	enum hpa_reason reason = hpa_map_extent(&map, &extent);

	if (sector >= size || sectors > size - sector) {
		assert(reason == HPA_PAST_MAX);
	} else if (sectors > to_the_end && !drive->spec.split_at_wrap) {
		assert(reason == HPA_ACROSS_WRAP);
	} else {
		assert(reason == HPA_OK);
		assert(extent.sector == first && extent.sectors == MIN(sectors, to_the_end));
	}
}

/* Around each boundary; on a drive of four blocks, that is every request. */
static inline void check_map(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;
	u64 blocks[] = { 0, state->cur.blocks, drive->spec.native_blocks - state->nv.blocks };

	for (size_t i = 0; i < ARRAY_SIZE(blocks); i++)
		for (int near = -3; near <= 3; near++)
			for (u32 sectors = 1; sectors <= 5; sectors++)
				check_request(drive, (blocks[i] << drive->spec.block_shift) + near,
					      sectors);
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

static inline void check_identify(struct hpa_drive drive)
{
	u64 blocks = drive.state.cur.blocks, cylinders = MIN(blocks / 1008, 16383);
	u8 id[512], sum = 0;
	struct hpa_command cmd = {
		.tf.command = 0xec, .direction = HPA_TO_HOST, .data = id, .data_bytes = sizeof(id),
	};

	hpa_execute(&drive, &cmd);
	assert(!cmd.reason);
	assert(id_words(id, 1, 1) == cylinders && id_words(id, 54, 1) == cylinders);
	assert(id_words(id, 57, 2) == cylinders * 1008);
	assert(id_words(id, 60, 2) == MIN(blocks, 268435455));
	assert(id_words(id, 100, 4) == (has(&drive, HPA_HAS_LBA48) ? blocks : 0));
	assert(id_bit(id, 82, 10) && id_bit(id, 85, 10));
	assert(id_bit(id, 82, 5) && id_bit(id, 85, 5) != drive.state.write_through);
	assert(id_bit(id, 85, 6) == drive.state.lookahead);
	assert(id_bit(id, 83, 7) == has(&drive, HPA_HAS_OFFSET));
	assert(id_bit(id, 83, 8) == has(&drive, HPA_HAS_SECURITY));
	assert(id_bit(id, 83, 10) == has(&drive, HPA_HAS_LBA48));
	assert(id_bit(id, 86, 7) == drive.state.offset);
	assert(id_bit(id, 86, 8) == drive.state.has_password);

	for (size_t i = 0; i < sizeof(id); i++)
		sum += id[i];
	assert(id[510] == 0xa5 && sum == 0);
}

static inline void check_state(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;
	u64 native = drive->spec.native_blocks;

	assert(state->cur.blocks >= 1 && state->cur.blocks <= native);
	assert(state->nv.blocks >= 1 && state->nv.blocks <= native);
	assert(!state->offset || (has(drive, HPA_HAS_OFFSET) && state->nv.blocks < native));
	assert(!state->security || has(drive, HPA_HAS_SECURITY));
	assert(state->cur.set_by != HPA_WIDTH_48 || has(drive, HPA_HAS_LBA48));
	assert(!state->cur.set_by || state->cur.blocks < native || state->nv.blocks < native);
	assert(!state->nv.set_by || state->nv.set_by == state->cur.set_by);
	assert(state->unlock_tries <= 5);
	check_map(drive);
	check_identify(*drive);
}

static inline void check_step(const struct hpa_drive *from, const struct hpa_command *cmd,
			      const struct hpa_drive *to)
{
	const struct hpa_state *old = &from->state, *new = &to->state;
	bool is_reset = cmd->kind == HPA_SOFT_RESET || cmd->kind == HPA_HARD_RESET ||
			cmd->kind == HPA_POWER_CYCLE;

	assert(cmd->done_bytes <= cmd->data_bytes);

	/* A failed command changes nothing. */
	if (cmd->reason) {
		assert(!is_reset && same_settings(old, new));
		assert(old->unlock_tries - new->unlock_tries ==
		       (cmd->reason == HPA_WRONG_PASSWORD));
		return;
	}

	/* Just after 09h the host has the protected area, and no more. */
	if (new->offset && !old->offset) {
		assert(new->cur.blocks == to->spec.native_blocks - new->nv.blocks);
		assert(hpa_drive_map(to).shift_sectors == new->nv.blocks << to->spec.block_shift);
	}
	if (old->offset && !new->offset)
		assert(new->cur.blocks == new->nv.blocks);

	/* Only a reset changes the map while Locked or Frozen, and only power-on thaws. */
	if (old->security >= HPA_LOCKED && !is_reset)
		assert(same_cap(old->cur, new->cur) && same_cap(old->nv, new->nv) &&
		       old->offset == new->offset);
	if (cmd->kind != HPA_POWER_CYCLE && (is_reset || old->security == HPA_FROZEN))
		assert(same_security(old, new) && old->unlock_tries == new->unlock_tries);

	/* The stored cap changes once for each hard reset, in a pair, outside offset mode. */
	if (!same_cap(old->nv, new->nv))
		assert(!old->nv_set_used && new->nv_set_used && old->pair && !old->offset);
}

#endif
