// SPDX-License-Identifier: GPL-2.0-only
/* What an erase writes (rules 45, 48 and 56), and its end. */

#include "ata/execute.h"
#include "ata/features.h"
#include "features/erase/erase.h"
#include "features/erase/sanitize.h"
#include "features/erase/security.h"
#include "features/health/health.h"

#define MOST_SKIPPED_BLOCKS	64

static u64 user_blocks(const struct hpa_state *state)
{
	return state->offset ? state->nv.cap.blocks : state->cur.blocks;
}

u64 hpa_blocks_to_erase(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;

	if (hpa_has(drive, HPA_ERASE_DOES_NOTHING))
		return 0;
	if (hpa_has(drive, HPA_ERASE_SKIPS_HIDDEN))
		return user_blocks(state);
	if (state->erase == HPA_ERASE_NORMAL)
		return hpa_native_blocks(drive);
	return drive->spec.medium_blocks;
}

/* In seventeenths, so not at the start, the middle or the end, where a quick check looks */
static void plan_skips(const struct hpa_drive *drive, struct hpa_erase_plan *plan)
{
	unsigned int shift = drive->spec.block_shift, i;
	u64 blocks = user_blocks(&drive->state);

	plan->skip_sectors = min_t(u64, blocks / 64 + 1, MOST_SKIPPED_BLOCKS) << shift;
	for (i = 0; i < HPA_SKIPPED_STRETCHES; i++)
		plan->skips[i] = div_u64(blocks * (3 + 5 * i), 17) << shift;
}

struct hpa_erase_plan hpa_make_erase_plan(const struct hpa_drive *drive)
{
	const struct hpa_spec *spec = &drive->spec;
	u64 blocks = hpa_blocks_to_erase(drive), dead;
	struct hpa_erase_plan plan = {
		.sectors = blocks << spec->block_shift,
		.reach = blocks << spec->block_shift,
		.pattern = drive->state.erase == HPA_ERASE_ENHANCED ?
			   spec->erase_pattern : drive->state.nv.sanitize.pattern,
	};

	if (hpa_has(drive, HPA_ERASE_FAILS)) {
		plan.reach = blocks / 2 << spec->block_shift;
		plan.failure = HPA_ERASE_HAS_FAILED;
	}
	dead = hpa_first_defect(&drive->health->defects, 0, plan.reach, HPA_DEAD);
	if (dead < plan.reach) {
		plan.reach = dead;
		plan.failure = HPA_DEAD_SECTOR;
	}
	if (hpa_has(drive, HPA_ERASE_SKIPS_SOME))
		plan_skips(drive, &plan);
	return plan;
}

u64 hpa_next_stretch(const struct hpa_erase_plan *plan, u64 sector, bool *skips)
{
	u64 end = plan->reach;
	unsigned int i;

	*skips = false;
	for (i = 0; i < HPA_SKIPPED_STRETCHES; i++) {
		if (sector >= plan->skips[i] + plan->skip_sectors)
			continue;
		*skips = sector >= plan->skips[i];
		end = min_t(u64, end, plan->skips[i] + (*skips ? plan->skip_sectors : 0));
		break;
	}
	return end - sector;
}

void hpa_end_erase(struct hpa_drive *drive, enum hpa_reason failure)
{
	if (drive->state.erase)
		hpa_end_security_erase(drive, failure);
	else
		hpa_end_sanitize(drive, !failure);
}

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (hpa_has(drive, HPA_HAS_SECURITY))
		hpa_announce_security(drive, id);
	if (hpa_has(drive, HPA_HAS_SANITIZE))
		hpa_announce_sanitize(drive, id);
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_SANITIZE_DEVICE, hpa_sanitize, HPA_HAS_SANITIZE, .is_setting = true,
	  .but_not = hpa_sanitize_only_asks },
	{ ATA_CMD_SEC_SET_PASS, hpa_security_set_password, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_UNLOCK, hpa_security_unlock, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_ERASE_PREP, hpa_security_erase_prepare, HPA_HAS_SECURITY,
	  .opens_pair = HPA_PAIR_ERASE },
	{ ATA_CMD_SEC_ERASE_UNIT, hpa_security_erase_unit, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_FREEZE_LOCK, hpa_security_freeze, HPA_HAS_SECURITY, .is_setting = true },
	{ ATA_CMD_SEC_DISABLE_PASS, hpa_security_disable, HPA_HAS_SECURITY, .is_setting = true },
	{ }
};

const struct hpa_rules hpa_erase_rules = { HPA_CAN_ERASE | HPA_HAS_CRYPTO, ops, announce };
