// SPDX-License-Identifier: GPL-2.0-only
/* READ MULTIPLE and WRITE MULTIPLE: rule 54. */

#include "rules.h"

#define SET_MULTIPLE(count)	ATA(0xc6, 0, count, 0)

static const struct rules_case cases[] = {
	{ "they move data as the other commands do", {
		{ DRIVE(.max_sectors = 768) },
		{ ATA(0x39, 0, 40, 100, DATA_OUT),	OK, "lands=100+40" },
		{ ATA(0xc5, 0, 2, 200, DATA_OUT),	OK, "lands=200+2" },
		{ ATA(0xc4, 0, 2, 110, DATA_IN),	OK, "lands=110+2" },
		{ ATA(0xce, 0, 2, 766, DATA_OUT),	OK, "lands=766+2 flushes=yes" },
		{ ATA(0xce, 0, 2, 767, DATA_OUT),	ABRT("past-max") },
	} },
	{ "SET MULTIPLE takes a power of two up to 16, or 0", {
		{ DRIVE() },
		{ IDENTIFY,			OK, "word47=0x8010 word59=0x0110" },
		{ SET_MULTIPLE(4),		OK },
		{ IDENTIFY,			OK, "word47=0x8010 word59=0x0104" },
		{ SET_MULTIPLE(32),		ABRT("unsupported"), "count=32" },
		{ SET_MULTIPLE(3),		ABRT("unsupported"), "count=3" },
		{ SET_MULTIPLE(0),		OK },
		{ ATA(0x29, 0, 1, 0, DATA_IN),	ABRT("multiple-off") },
	} },
};

RULES_SUITE("multiple");
