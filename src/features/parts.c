// SPDX-License-Identifier: GPL-2.0-only
/* The optional parts of this build. */

#include "ata/execute.h"
#include "features/parts.h"

static const struct hpa_part left_out;

/*
 * The order is that of the status. The port is first for its queued commands, which are the
 * commonest. The identity comes after every part that has words in IDENTIFY.
 * No macro may build these symbols: Kbuild finds what depends on one by reading the source.
 */
const struct hpa_part *const hpa_parts[] = {
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_PORT) ? &hpa_port_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_OVERLAY) ? &hpa_overlay_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_ACCESSIBLE_MAX) ? &hpa_accessible_max_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_ERASE) ? &hpa_erase_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_HEALTH) ? &hpa_health_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_TRIM) ? &hpa_trim_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_MULTIPLE) ? &hpa_multiple_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_IDENTITY) ? &hpa_identity_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_QUIRKS) ? &hpa_quirks_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_NOTE) ? &hpa_note_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_TRACE) ? &hpa_trace_part : &left_out,
	IS_ENABLED(CONFIG_DM_HPA_OFFSET_SLEEP) ? &hpa_sleep_part : &left_out,
	NULL
};

const struct hpa_rules *hpa_rules_of_part(unsigned int index)
{
	static const struct hpa_rules none;

	return hpa_parts[index] ? hpa_parts[index]->rules ?: &none : NULL;
}
