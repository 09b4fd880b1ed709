// SPDX-License-Identifier: GPL-2.0-only
/* The quirks of SET MAX (rule 48). Those of a feature set are in its file. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "native-max-is-count", {
		{ DRIVE(.max_sectors = 768, .quirks = "native-max-is-count") },
		{ READ_NATIVE_MAX_EXT,	OK, "lba=1024" },
		{ CAP_EXT(1026),	ABRT("above-native") },
		{ CAP_EXT(1025),	OK, "max_sectors=1024" },
		{ IDENTIFY,		OK, "word100=1025" },
		{ VERIFY_EXT(1024, 1),	IDNF("no-such-block") },
		{ WRITE_EXT(0, 1024),	OK, "lands=0+1024" },
	} },
	{ "native-max-aborts", {
		{ DRIVE(.max_sectors = 768, .quirks = "native-max-aborts") },
		{ READ_NATIVE_MAX,	ABRT("quirk") },
		{ SET_MAX(199),		ABRT("unpaired"), "max_sectors=768" },
		{ READ_NATIVE_MAX_EXT,	ABRT("quirk") },
	} },
	{ "second-set-idnf", {
		{ DRIVE(.sectors = 5860533168, .quirks = "second-set-idnf") },
		{ STORE_CAP_EXT(5860531055),	OK },
		{ STORE_CAP_EXT(5860531055),	IDNF("nv-used"), "nv_max_sectors=5860531055" },
	} },
};

RULES_SUITE("quirks");
