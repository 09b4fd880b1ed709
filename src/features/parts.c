// SPDX-License-Identifier: GPL-2.0-only
/* The optional parts of this build. */

#include "ata/execute.h"
#include "features/parts.h"

static const struct hpa_part left_out;

#define PART(symbol, part)	(IS_ENABLED(CONFIG_DM_HPA_OFFSET_##symbol) ? &(part) : &left_out)

/*
 * The order is that of the status. The port is first for its queued commands, which are the
 * commonest. The identity comes after every part that has words in IDENTIFY.
 */
const struct hpa_part *const hpa_parts[] = {
	PART(PORT, hpa_port_part),
	PART(OVERLAY, hpa_overlay_part),
	PART(ACCESSIBLE_MAX, hpa_accessible_max_part),
	PART(ERASE, hpa_erase_part),
	PART(HEALTH, hpa_health_part),
	PART(TRIM, hpa_trim_part),
	PART(MULTIPLE, hpa_multiple_part),
	PART(IDENTITY, hpa_identity_part),
	PART(QUIRKS, hpa_quirks_part),
	PART(NOTE, hpa_note_part),
	PART(TRACE, hpa_trace_part),
	PART(SLEEP, hpa_sleep_part),
	NULL
};

const struct hpa_rules *hpa_rules_of_part(unsigned int index)
{
	static const struct hpa_rules none;

	return hpa_parts[index] ? hpa_parts[index]->rules ?: &none : NULL;
}
