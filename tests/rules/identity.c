// SPDX-License-Identifier: GPL-2.0-only
/* Being like a real drive: rules 51 and 52. The drives here have the other features too. */

#include "rules.h"

/* A made-up drive that announces much that the target lacks */
static const u16 ssd[256] = {
	[0] = 0x0040, [47] = 0x8001, [48] = 0x4001, [49] = 0x2f00, [59] = 0x0101, [69] = 0x4fb0,
	[80] = 0x07fc, [82] = 0x746b, [83] = 0x7d09, [84] = 0x4163, [85] = 0x7469, [86] = 0xbc09,
	[87] = 0x4163, [105] = 0x0008, [119] = 0x401e, [120] = 0x401c, [128] = 0x0029,
	[130] = 0xbeef, [169] = 0x0001, [206] = 0x003d, [217] = 0x0001,
};

/* Nor has it an enhanced erase, and its Sanitize can only scramble. */
static const u16 no_set_max[256] = {
	[0] = 0x0040, [47] = 0x8001, [49] = 0x2f00, [59] = 0x3101, [80] = 0x07fc, [82] = 0x706b,
	[83] = 0x7c00, [84] = 0x4163, [119] = 0x401e, [128] = 0x0001, [169] = 0x0001,
};

/* No word of features is valid. */
static const u16 ancient[256] = { [0] = 0x0040, [49] = 0x2f00, [80] = 0x000e };

static const struct rules_case cases[] = {
	{ "rule 51: the words are the real drive's, less the features that we lack", {
		{ DRIVE(.like = ssd, .sectors = 32768) },
		{ IDENTIFY,		OK, "word48=0x4000 word69=0x4020 word83=0x7d00 word105=1" },
		{ IDENTIFY,		OK, "word119=0x4004 word130=0xbeef word206=0 word217=1" },
		{ IDENTIFY,		OK,
		  "features=dco,security,smart,trim basics=lba48,set-max,set-max-security" },
	} },
	{ "rule 52: it lacks what the real drive lacks", {
		{ DRIVE(.like = no_set_max) },
		{ IDENTIFY,		OK,
		  "features=dco,security,sanitize,smart,trim,crypto basics=lba48" },
		{ READ_NATIVE_MAX_EXT,	ABRT("unsupported") },
		{ BLOCK_ERASE(0),	ABRT("unsupported") },
		{ PASSWORD(USER, "p"),	OK },
		{ ERASE(ENHANCED, "p"),	ABRT("unsupported"), "erasing=none" },
		{ DCO_SET(767),		OK },
		{ WRITE_EXT(0, 768),	OK, "lands=0+768" },
		{ WRITE_EXT(768, 1),	ABRT("past-max") },
	} },
	{ "rule 52: the table can add a feature set", {
		{ DRIVE(.like = no_set_max, .features = "amac", .max_sectors = 768) },
		{ IDENTIFY,		OK, "word119.8=1 word100-103=768" },
		{ AMAC_NATIVE,		OK, "lba=1023" },
		{ DCO_IDENTIFY,		ABRT("unsupported") },
	} },
	{ "rule 51: a drive from before ATA-4 still announces its write cache", {
		{ DRIVE(.like = ancient) },
		{ IDENTIFY,		OK, "features=none basics=none word82.5=1 word85.5=1" },
	} },
};

RULES_SUITE("identity");
