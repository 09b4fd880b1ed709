// SPDX-License-Identifier: GPL-2.0-only
/* TRIM: rule 61. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "it stays below the cap", {
		{ DRIVE(.features = "trim", .max_sectors = 768) },
		{ IDENTIFY,			OK,
		  "word169.0=1 word105=1 word69.5=1 word69.14=1" },
		{ TRIM(8, 4),			OK, "lands=8+4" },
		{ TRIM(766, 2),			OK, "lands=766+2" },
		{ TRIM(766, 3),			ABRT("past-max") },
		{ TRIM_WORDS(0xffff, 0xffff, 0xffff, 2), ABRT("past-max") },
		{ TRIM(0, 0),			OK, "lands=none" },
	} },
	{ "it follows offset mode and the wrap point", {
		{ DRIVE(.features = "trim", .max_sectors = 768) },
		{ OFFSET_ON,		OK },
		{ CAP_EXT(1024),	OK },
		{ TRIM(255, 2),		ABRT("across-wrap") },
		{ TRIM(3, 2),		OK, "lands=771+2" },
		{ TRIM(263, 1),		OK, "lands=7+1" },
		{ DRIVE(.features = "trim", .max_sectors = 768, .split_at_wrap = true) },
		{ OFFSET_ON,		OK },
		{ CAP_EXT(1024),	OK },
		{ TRIM(255, 3),		OK, "lands=1023+1,0+2" },
	} },
};

RULES_SUITE("trim");
