// SPDX-License-Identifier: GPL-2.0-only
/* Where reads and writes land, and when they are flushed: rules 10 and 24. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rule 10: a request past the max or across the wrap point aborts", {
		{ DRIVE(.max_sectors = 768) },
		{ VERIFY_28(767, 1),	OK, "lands=767+1" },
		{ VERIFY_28(767, 2),	ABRT("past-max") },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ VERIFY_EXT(256, 1),	OK, "lands=0+1" },
		{ VERIFY_EXT(255, 2),	ABRT("across-wrap") },
	} },
	{ "split_at_wrap serves a request across the wrap point", {
		{ DRIVE(.max_sectors = 768, .split_at_wrap = true) },
		{ OFFSET_ON,		OK },
		{ CAP(1024),		OK },
		{ WRITE_EXT(255, 3),	OK, "lands=1023+1,0+2" },
	} },
	{ "a SCSI read or write goes by the same map", {
		{ DRIVE(.max_sectors = 768) },
		{ OFFSET_ON,		OK },
		{ READ_10(5, 2),	OK, "lands=773+2 sense=00/00/00" },
		{ WRITE_10(255, 1),	OK, "lands=1023+1 sense=00/00/00" },
		{ WRITE_10(255, 2),	ABRT("past-max"), "sense=05/21/00" },
	} },
	{ "rule 24: with the write cache off, every write has FUA", {
		{ DRIVE() },
		{ WRITE_EXT(1, 1),	OK, "flushes=no" },
		{ SET_FEATURES(0x82),	OK, "flushes=yes" },
		{ IDENTIFY,		OK, "word85.5=0" },
		{ WRITE_EXT(1, 1),	OK, "flushes=yes" },
		{ WRITE_10(2, 1),	OK, "flushes=yes" },
		{ SET_FEATURES(0x02),	OK },
		{ WRITE_EXT(1, 1),	OK, "flushes=no" },
		{ SET_FEATURES(0x82),	OK },
		{ HARD_RESET,		OK },
		{ WRITE_10(2, 1),	OK, "flushes=no" },
	} },
};

RULES_SUITE("transfers");
