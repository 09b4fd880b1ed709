// SPDX-License-Identifier: GPL-2.0-only
/* Device Configuration Overlay: rules 31 to 34. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rule 31: the overlay lowers the native max, and offset mode wraps there", {
		{ DRIVE(.features = "dco") },
		{ DCO_SET(895),		OK, "native_sectors=896" },
		{ READ_NATIVE_MAX_EXT,	OK, "lba=895" },
		{ CAP_EXT(897),		ABRT("above-native") },
		{ DCO_IDENTIFY,		OK,
		  "word0=2 word1=7 word2=0x3f word3-6=1023 word7=0x180 sum=0" },
		{ WRITE_EXT(0, 896),	OK, "lands=0+896" },
		{ WRITE_EXT(896, 1),	ABRT("past-max") },
		{ STORE_CAP_EXT(768),	OK },
		{ OFFSET_ON,		OK, "max_sectors=128" },
		{ WRITE_EXT(0, 128),	OK, "lands=768+128" },
		{ CAP_EXT(896),		OK },
		{ WRITE_EXT(128, 768),	OK, "lands=0+768" },
	} },
	{ "rules 32 and 34: refusals, and their codes", {
		{ DRIVE(.dco_sectors = 896) },
		{ DCO_SET(99),		ABRT("dco-exists"), "count=3" },
		{ DCO(0xc4),		ABRT("unsupported"), "count=8" },
		{ CAP(100),		OK },
		{ DCO_RESTORE,		ABRT("hpa-exists"), "count=6" },
		{ STORE_CAP(100),	OK },
		{ CAP(896),		OK },
		{ DCO_RESTORE,		ABRT("hpa-exists"), "count=6" },
		{ HARD_RESET,		OK },
		{ STORE_CAP(896),	OK },
		{ SET_MAX_FREEZE,	OK },
		{ DCO_RESTORE,		ABRT("frozen"), "count=5" },
	} },
	{ "rule 33: a freeze lasts until a power cycle", {
		{ DRIVE(.dco_sectors = 896) },
		{ DCO_FREEZE,		OK, "freezes=dco" },
		{ HARD_RESET,		OK },
		{ DCO_RESTORE,		ABRT("dco-frozen"), "count=1" },
		{ DCO_IDENTIFY,		ABRT("dco-frozen"), "max_sectors=896" },
		{ POWER_CYCLE,		OK },
		{ DCO_RESTORE,		OK },
		{ DCO_SET(1024),	ABRT("above-native") },
		{ WRITE_EXT(0, 1024),	OK, "lands=0+1024" },
	} },
	{ "rule 34: bad data changes nothing, and the address names the word at fault", {
		{ DRIVE(.features = "dco") },
		{ DCO_SET_DATA(895, 0x180, 0xa5, 1),	ABRT("bad-checksum"),
		  "count=0xff lba=0xff0000 state=same" },
		{ DCO_SET_DATA(895, 0x180, 0x5a, 0),	ABRT("bad-checksum"),
		  "count=0xff lba=0xff0000 state=same" },
		{ DCO_SET_DATA(895, 0x100, 0xa5, 0),	ABRT("dco-feature"),
		  "count=0xff lba=0x078000 state=same" },
		{ DCO_SET_DATA(895, 0x180, 0xa5, 0),	OK, "max_sectors=896" },
	} },
};

RULES_SUITE("overlay");
