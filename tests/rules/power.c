// SPDX-License-Identifier: GPL-2.0-only
/* Power modes: rule 53. */

#include "rules.h"

#define STANDBY_IMMEDIATE	ATA(0xe0, 0, 0, 0)
#define IDLE_IMMEDIATE		ATA(0xe1, 0, 0, 0)
#define STANDBY(timer)		ATA(0xe2, 0, timer, 0)
#define IDLE(timer)		ATA(0xe3, 0, timer, 0)
#define CHECK_POWER_MODE	ATA(0xe5, 0, 0, 0)
#define SLEEP			ATA(0xe6, 0, 0, 0)

static const struct rules_case cases[] = {
	{ "standby lasts until the medium is used", {
		{ DRIVE() },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
		{ STANDBY_IMMEDIATE,	OK, "flushes=yes" },
		{ IDENTIFY,		OK },
		{ CHECK_POWER_MODE,	OK, "count=0x00" },
		{ READ_EXT(8, 1),	OK },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
		{ SLEEP,		OK, "flushes=yes" },
		{ IDENTIFY,		OK },
		{ CHECK_POWER_MODE,	OK, "count=0x00" },
		{ READ_EXT(8, 1),	OK },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
		{ STANDBY_IMMEDIATE,	OK },
		{ IDLE_IMMEDIATE,	OK },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
		{ STANDBY(0),		OK, "flushes=yes" },
		{ CHECK_POWER_MODE,	OK, "count=0x00" },
		{ WRITE_EXT(8, 1),	OK, "lands=8+1" },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
	} },
	{ "the timer runs from the last use, until a power cycle", {
		{ DRIVE() },
		/* Ten minutes. A kernel's clock runs on meanwhile, so leave it a margin. */
		{ IDLE(120),		OK },
		{ WAIT(360) },
		{ READ_EXT(8, 1),	OK },
		{ WAIT(540) },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
		{ WAIT(60) },
		{ CHECK_POWER_MODE,	OK, "count=0x00" },
		{ POWER_CYCLE,		OK },
		{ WAIT(600) },
		{ CHECK_POWER_MODE,	OK, "count=0xff" },
	} },
};

RULES_SUITE("power");
