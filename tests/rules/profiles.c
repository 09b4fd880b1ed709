// SPDX-License-Identifier: GPL-2.0-only
/* What each profile has, and that it has no more (rule 30). */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "generic", {
		{ DRIVE(.profile = "generic") },
		{ IDENTIFY,			OK,
		  "word83.10=1 word86.10=1 word83.8=1 word83.7=1" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		ABRT("nv-used") },
		{ READ_NATIVE_MAX_EXT,		OK },
		{ SET_MAX_PASSWORD("p"),	OK },
		{ OFFSET_ON,			OK },
	} },
	{ "ibm-dbca", {
		{ DRIVE(.profile = "ibm-dbca") },
		{ IDENTIFY,			OK,
		  "word83.10=0 word86.10=0 word83.8=0 word83.7=1" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		ABRT("nv-used") },
		{ READ_NATIVE_MAX_EXT,		ABRT("unsupported") },
		{ SET_MAX_PASSWORD("p"),	ABRT("unsupported") },
		{ OFFSET_ON,			OK },
	} },
	{ "ibm-60gxp", {
		{ DRIVE(.profile = "ibm-60gxp") },
		{ IDENTIFY,			OK,
		  "word83.10=0 word86.10=0 word83.8=1 word83.7=1" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		ABRT("nv-used") },
		{ READ_NATIVE_MAX_EXT,		ABRT("unsupported") },
		{ SET_MAX_PASSWORD("p"),	OK },
		{ OFFSET_ON,			OK },
	} },
	{ "toshiba-mk6017", {
		{ DRIVE(.profile = "toshiba-mk6017") },
		{ IDENTIFY,			OK,
		  "word83.10=0 word86.10=0 word83.8=0 word83.7=0" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		IDNF("nv-used") },
		{ READ_NATIVE_MAX_EXT,		ABRT("unsupported") },
		{ SET_MAX_PASSWORD("p"),	ABRT("unsupported") },
		{ OFFSET_ON,			ABRT("unsupported") },
	} },
	{ "wd-hc310", {
		{ DRIVE(.profile = "wd-hc310") },
		{ IDENTIFY,			OK,
		  "word83.10=1 word86.10=1 word83.8=1 word83.7=0" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		ABRT("nv-used") },
		{ READ_NATIVE_MAX_EXT,		OK },
		{ SET_MAX_PASSWORD("p"),	OK },
		{ OFFSET_ON,			ABRT("unsupported") },
	} },
	{ "hitachi-5k320", {
		{ DRIVE(.profile = "hitachi-5k320") },
		{ IDENTIFY,			OK,
		  "word83.10=1 word86.10=1 word83.8=1 word83.7=0" },
		{ STORE_CAP(768),		OK },
		{ STORE_CAP(100),		ABRT("nv-used") },
		{ READ_NATIVE_MAX_EXT,		OK },
		{ SET_MAX_PASSWORD("p"),	OK },
		{ OFFSET_ON,			ABRT("unsupported") },
	} },
	{ "rule 30: a table without features has none", {
		{ DRIVE() },
		{ DCO_IDENTIFY,		ABRT("unsupported"), "features=none" },
		{ DCO_SET(9),		ABRT("unsupported") },
		{ AMAC_NATIVE,		ABRT("unsupported") },
		{ PASSWORD(USER, "p"),	ABRT("unsupported") },
		{ ERASE_PREPARE,	ABRT("unsupported") },
		{ BLOCK_ERASE(0),	ABRT("unsupported"), "erasing=none" },
		{ OVERWRITE(0, 1),	ABRT("unsupported"), "erasing=none" },
		{ SMART_STATUS,		ABRT("unsupported") },
		{ MAKE_BAD(7, 1),	ABRT("unsupported") },
		{ TRIM(8, 4),		ABRT("unsupported") },
	} },
};

RULES_SUITE("profiles");
