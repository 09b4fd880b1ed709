// SPDX-License-Identifier: GPL-2.0-only
/* Accessible Max Address in the target: its messages. */

#include "features/accessible-max/accessible-max.h"
#include "features/parts.h"
#include "target/message.h"

static const struct hpa_message messages[] = {
	{ "amac_native", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_GET_NATIVE, .emit = hpa_emit_address },
	{ "amac_set", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_SET, 1, 1, hpa_parse_address },
	{ "amac_freeze", HPA_CMD_ACCESSIBLE_MAX, HPA_AMAC_FREEZE },
	{ }
};

const struct hpa_part hpa_accessible_max_part = {
	.rules		= &hpa_accessible_max_rules,
	.messages	= messages,
};
