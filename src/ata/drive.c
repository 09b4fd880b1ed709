// SPDX-License-Identifier: GPL-2.0-only
/* The drive's modes, and what the resets do to them. */

#include "ata/drive.h"

static u64 first_block(const struct hpa_drive *drive)
{
	return drive->state.offset ? drive->state.nv.cap.blocks : 0;
}

unsigned int hpa_physical_offset(const struct hpa_drive *drive)
{
	const struct hpa_spec *spec = &drive->spec;

	return (spec->physical_offset + first_block(drive)) & (BIT(spec->physical_shift) - 1);
}

enum hpa_reason hpa_why_busy(const struct hpa_drive *drive)
{
	if (hpa_is_erasing(drive))
		return HPA_ERASING;
	if (drive->state.nv.sanitize.stage == HPA_SANITIZE_FAILED)
		return HPA_SANITIZE_HAS_FAILED;
	return HPA_OK;
}

enum hpa_reason hpa_why_closed(const struct hpa_drive *drive)
{
	return hpa_why_busy(drive) ?: drive->state.locked ? HPA_DRIVE_LOCKED : HPA_OK;
}

struct hpa_map hpa_drive_map(const struct hpa_drive *drive)
{
	const struct hpa_spec *spec = &drive->spec;
	u64 size_sectors = drive->state.cur.blocks << spec->block_shift;
	enum hpa_reason closed = hpa_why_closed(drive);
	u64 shift_blocks = first_block(drive);

	return (struct hpa_map) {
		.size_sectors = size_sectors,
		.open_sectors = closed ? 0 : size_sectors,
		.closed = closed,
		.shift_sectors = shift_blocks << spec->block_shift,
		.wrap_sector = (hpa_native_blocks(drive) - shift_blocks) << spec->block_shift,
		.split_at_wrap = spec->split_at_wrap,
	};
}

/* Rule 19 */
bool hpa_lookahead(const struct hpa_drive *drive)
{
	return drive->state.lookahead &&
	       (!drive->state.offset || hpa_has(drive, HPA_HAS_OFFSET_LOOKAHEAD));
}

/* Rules 14 and 16 */
void hpa_switch_offset(struct hpa_drive *drive, bool on)
{
	struct hpa_state *state = &drive->state;
	u64 user_blocks = state->nv.cap.blocks;

	if (state->offset == on)
		return;
	state->offset = on;
	state->cur.blocks = on ? hpa_native_blocks(drive) - user_blocks : user_blocks;
	state->extra_block = false;
}

static void revert_to_defaults(struct hpa_drive *drive)
{
	hpa_switch_offset(drive, false);
	drive->state.lookahead = true;
	drive->state.write_through = false;
}

void hpa_soft_reset(struct hpa_drive *drive)
{
	if (drive->state.revert)
		revert_to_defaults(drive);
}

void hpa_hard_reset(struct hpa_drive *drive)
{
	struct hpa_state *state = &drive->state;

	revert_to_defaults(drive);
	state->cur = state->nv.cap;
	state->extra_block = false;
	state->revert = false;
	/* Rule 36 */
	if (!hpa_has(drive, HPA_HAS_AMAC))
		state->nv_set_used = false;
}

void hpa_power_on(struct hpa_drive *drive, struct hpa_nv nv)
{
	memzero_explicit(&drive->state, sizeof(drive->state));
	drive->state.nv = nv;
	drive->state.unlock_tries = HPA_UNLOCK_TRIES;
	drive->state.password_tries = HPA_UNLOCK_TRIES;
	drive->state.locked = nv.user.is_set;
	hpa_hard_reset(drive);
}
