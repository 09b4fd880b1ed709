// SPDX-License-Identifier: GPL-2.0-only
/* How far an erase reaches (rules 45 and 48), and its end. */

#include "ata/erase.h"
#include "ata/sanitize.h"
#include "ata/security.h"

u64 hpa_blocks_to_erase(const struct hpa_drive *drive)
{
	const struct hpa_state *state = &drive->state;

	if (hpa_has(drive, HPA_ERASE_DOES_NOTHING))
		return 0;
	if (hpa_has(drive, HPA_ERASE_SKIPS_HIDDEN))
		return state->offset ? state->nv.cap.blocks : state->cur.blocks;
	if (state->erase == HPA_ERASE_NORMAL)
		return hpa_native_blocks(drive);
	return drive->spec.medium_blocks;
}

void hpa_end_erase(struct hpa_drive *drive, bool succeeded)
{
	if (drive->state.erase)
		hpa_end_security_erase(drive, succeeded);
	else
		hpa_end_sanitize(drive, succeeded);
}
