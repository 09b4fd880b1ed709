// SPDX-License-Identifier: GPL-2.0-only
/* The rules of every optional part, in the module's order. */

#include "features/accessible-max/accessible-max.h"
#include "features/erase/erase.h"
#include "features/health/smart.h"
#include "features/identity/like.h"
#include "features/multiple/multiple.h"
#include "features/overlay/overlay.h"
#include "features/trim/trim.h"
#include "sata/port/rules.h"

const struct hpa_rules *hpa_rules_of_part(unsigned int index)
{
	static const struct hpa_rules *const rules[] = {
		&hpa_port_rules, &hpa_overlay_rules, &hpa_accessible_max_rules, &hpa_erase_rules,
		&hpa_health_rules, &hpa_trim_rules, &hpa_multiple_rules, &hpa_identity_rules, NULL,
	};

	return rules[index];
}
