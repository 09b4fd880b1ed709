// SPDX-License-Identifier: GPL-2.0-only
/* Accessible Max Address: rules 35 and 36. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rule 35: it replaces SET MAX and Address Offset", {
		{ DRIVE(.features = "amac") },
		{ IDENTIFY,		OK, "word119.8=1 word82.10=0 word83.7=0" },
		{ READ_NATIVE_MAX_EXT,	ABRT("unsupported") },
		{ SET_MAX_FREEZE,	ABRT("unsupported") },
		{ AMAC_SET(1024),	ABRT("above-native") },
		{ AMAC_SET(767),	OK, "max_sectors=768 nv_max_sectors=768" },
		{ AMAC_NATIVE,		OK, "lba=1023" },
		{ OFFSET_ON,		ABRT("unsupported") },
	} },
	{ "rule 36: one set for each power cycle", {
		{ DRIVE(.features = "amac") },
		{ AMAC_SET(99),		OK },
		{ HARD_RESET,		OK },
		{ AMAC_SET(199),	ABRT("nv-used") },
		{ POWER_CYCLE,		OK, "max_sectors=100" },
		{ AMAC_FREEZE,		OK },
		{ HARD_RESET,		OK },
		{ AMAC_SET(199),	ABRT("frozen") },
		{ POWER_CYCLE,		OK },
		{ AMAC_SET(199),	OK, "max_sectors=200" },
	} },
};

RULES_SUITE("accessible-max");
