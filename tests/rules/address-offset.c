// SPDX-License-Identifier: GPL-2.0-only
/* Address Offset: rules 14 to 19. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rule 14: offset mode needs a non-volatile protected area", {
		{ DRIVE() },
		{ OFFSET_ON,		ABRT("no-hpa") },
		{ CAP(768),		OK },
		{ OFFSET_ON,		ABRT("no-hpa") },
		{ STORE_CAP(768),	OK },
		{ CAP(100),		OK },
		{ OFFSET_ON,		OK, "offset=on max_sectors=256 nv_max_sectors=768" },
		{ READ_EXT(0, 256),	OK, "lands=768+256" },
	} },
	{ "rule 15: only a volatile SET MAX works in offset mode", {
		{ DRIVE(.max_sectors = 768) },
		{ OFFSET_ON,		OK },
		{ STORE_CAP(1024),	ABRT("nv-in-offset") },
		{ CAP(1025),		ABRT("above-native") },
		{ CAP(1024),		OK,
		  "offset=on max_sectors=1024 nv_max_sectors=768 nv_set=allowed" },
	} },
	{ "rule 16: SET FEATURES 89h, a hard reset and a power cycle end offset mode", {
		{ DRIVE(.max_sectors = 768) },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ OFFSET_OFF,		OK, "offset=off max_sectors=768" },
		{ READ_EXT(0, 768),	OK, "lands=0+768" },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ HARD_RESET,		OK, "offset=off max_sectors=768" },
		{ READ_EXT(0, 768),	OK, "lands=0+768" },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ POWER_CYCLE,		OK, "offset=off max_sectors=768" },
		{ READ_EXT(0, 768),	OK, "lands=0+768" },
	} },
	{ "rule 16: a soft reset ends it only if the drive reverts to its defaults", {
		{ DRIVE(.max_sectors = 768) },
		{ OFFSET_ON,		OK },
		{ SOFT_RESET,		OK, "offset=on revert=off" },
		{ REVERT_ON,		OK },
		{ REVERT_OFF,		OK },
		{ SOFT_RESET,		OK, "offset=on" },
		{ REVERT_ON,		OK },
		{ SOFT_RESET,		OK, "offset=off revert=on max_sectors=768" },
		{ HARD_RESET,		OK, "revert=off" },
	} },
	{ "rule 17: IDENTIFY shows the feature and the mode", {
		{ DRIVE(.max_sectors = 768) },
		{ IDENTIFY,		OK, "word83.7=1 word86.7=0" },
		{ OFFSET_ON,		OK },
		{ IDENTIFY,		OK, "word86.7=1 word60=256 word100=256" },
	} },
	{ "rule 18: repeating a switch changes nothing", {
		{ DRIVE(.max_sectors = 768) },
		{ CAP(100),		OK },
		{ OFFSET_OFF,		OK, "state=same max_sectors=100" },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ OFFSET_ON,		OK, "state=same offset=on max_sectors=1024" },
	} },
	{ "rule 18: a lock and a freeze stop both switches", {
		{ DRIVE(.max_sectors = 768) },
		{ SET_MAX_PASSWORD("p"),	OK },
		{ SET_MAX_LOCK,			OK },
		{ OFFSET_ON,			ABRT("locked") },
		{ SET_MAX_UNLOCK("p"),		OK },
		{ OFFSET_ON,			OK },
		{ SET_MAX_FREEZE,		OK },
		{ OFFSET_OFF,			ABRT("frozen"), "offset=on" },
	} },
	{ "rule 19: the 60GXP does not look ahead in offset mode", {
		{ DRIVE(.max_sectors = 768, .profile = "ibm-60gxp") },
		{ OFFSET_ON,		OK, "lookahead=off" },
		{ OFFSET_OFF,		OK, "lookahead=on" },
	} },
	{ "rule 19: other drives look ahead until they are told not to", {
		{ DRIVE(.max_sectors = 768) },
		{ OFFSET_ON,		OK, "lookahead=on" },
		{ SET_FEATURES(0x55),	OK, "lookahead=off" },
		{ SET_FEATURES(0x55),	OK, "lookahead=off" },
		{ SET_FEATURES(0xaa),	OK, "lookahead=on" },
	} },
};

RULES_SUITE("address-offset");
