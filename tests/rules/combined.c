// SPDX-License-Identifier: GPL-2.0-only
/* Rules that take more than one of the optional features. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rules 34 and 38: a locked drive keeps its overlay", {
		{ DRIVE(.features = "security", .dco_sectors = 896) },
		{ PASSWORD(USER, "p"),	OK },
		{ POWER_CYCLE,		OK },
		{ DCO_RESTORE,		ABRT("security-locked"), "count=2" },
		{ UNLOCK(USER, "p"),	OK },
		{ DCO_RESTORE,		OK, "max_sectors=1024" },
	} },
	{ "rule 45: only a normal erase spares the overlay", {
		{ DRIVE(.features = "security,sanitize", .dco_sectors = 896, .max_sectors = 768) },
		{ PASSWORD(USER, "p"),	OK },
		{ ERASE(USER, "p"),	OK },
		{ ERASE_ENDS,		OK, "lands=0+896 native_sectors=896" },
		{ PASSWORD(USER, "p"),	OK },
		{ ERASE(ENHANCED, "p"),	OK },
		{ ERASE_ENDS,		OK, "lands=0+1024 native_sectors=896" },
		{ BLOCK_ERASE(0),	OK },
		{ ERASE_ENDS,		OK, "lands=0+1024 native_sectors=896" },
	} },
	{ "rule 48: erase-skips-hidden spares the overlay too", {
		{ DRIVE(.features = "sanitize", .dco_sectors = 896, .max_sectors = 768,
			.quirks = "erase-skips-hidden") },
		{ BLOCK_ERASE(0),	OK },
		{ ERASE_ENDS,		OK, "lands=0+768" },
	} },
	{ "rule 48: frozen-at-boot lasts until a power cycle", {
		{ DRIVE(.features = "dco,security,sanitize", .quirks = "frozen-at-boot") },
		{ HARD_RESET,		OK, "freezes=dco,security,sanitize" },
		{ DCO_RESTORE,		ABRT("dco-frozen") },
		{ PASSWORD(USER, "p"),	ABRT("security-frozen") },
		{ BLOCK_ERASE(0),	ABRT("sanitize-frozen") },
		{ POWER_CYCLE,		OK, "freezes=none" },
	} },
	{ "rule 56: an erase heals up to a dead sector, and stops there", {
		{ DRIVE(.features = "sanitize", .bad = { { 10, 1 }, { 900, 1 } },
			.dead = { 500, 1 }) },
		{ BLOCK_ERASE(CLEARABLE),	OK },
		{ ERASE_ENDS,			IDNF("dead-sector"),
		  "lands=0+500 sanitize=failed bad_sectors=1" },
		{ DRIVE(.features = "security", .dead = { 700, 4 }) },
		{ PASSWORD(USER, "p"),		OK },
		{ ERASE(USER, "p"),		OK },
		{ ERASE_ENDS,			IDNF("dead-sector"),
		  "lands=0+700 password=locked" },
	} },
	{ "rule 61: a TRIM is refused as a write is, and heals as a write does", {
		{ DRIVE(.features = "trim,security", .bad = { { 20, 2 } }, .dead = { 30, 1 }) },
		{ TRIM(28, 4),		IDNF("dead-sector"), "count=1 lba=30" },
		{ PASSWORD(USER, "p"),	OK },
		{ POWER_CYCLE,		OK },
		{ TRIM(8, 4),		ABRT("security-locked") },
		{ UNLOCK(USER, "p"),	OK },
		{ TRIM(20, 1),		OK, "lands=20+1 bad_sectors=1" },
	} },
};

RULES_SUITE("combined");
