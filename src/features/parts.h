/* SPDX-License-Identifier: GPL-2.0-only */
/* The table of methods of each optional part. */
#ifndef HPA_FEATURES_PARTS_H
#define HPA_FEATURES_PARTS_H

#include "drive/part.h"

extern const struct hpa_part hpa_overlay_part, hpa_accessible_max_part, hpa_erase_part,
	hpa_health_part, hpa_trim_part, hpa_identity_part, hpa_multiple_part, hpa_quirks_part,
	hpa_note_part, hpa_trace_part, hpa_sleep_part, hpa_port_part;

#endif
