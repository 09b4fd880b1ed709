// SPDX-License-Identifier: GPL-2.0-only
/* Bad sectors, SMART and the logs: rules 55 to 60. */

#include "rules.h"

static const struct rules_case cases[] = {
	{ "rule 55: a read fails at the first bad sector, and gives its address", {
		{ DRIVE(.bad = { { 300, 1 }, { 400, 8 } }) },
		{ READ_EXT(292, 8),		OK, "bad_sectors=9 dead_sectors=0" },
		{ READ_EXT(301, 99),		OK },
		{ READ_EXT(407, 1),		UNC("bad-sector"), "lba=407 lands=none" },
		{ READ_EXT(290, 16),		UNC("bad-sector"),
		  "count=16 lba=300 lands=290+10" },
		{ ATA(0x29, 0, 16, 290, DATA_IN), UNC("bad-sector"), "count=16 lba=300" },
		{ VERIFY_EXT(390, 32),		UNC("bad-sector"), "count=32 lba=400" },
		{ VERIFY_28(290, 16),		UNC("bad-sector"), "lba=300 device=0x40" },
		/* In CHS, 290 is 0/4/39 and 300 is 0/4/49. */
		{ TASKFILE(0x40, 0, 16, 39, 4),	UNC("bad-sector"), "lba=0x4000031 device=4" },
		{ READ_10(290, 16),		UNC("bad-sector"),
		  "sense=03/11/04 information=300" },
	} },
	{ "rule 55: a write heals what it covers", {
		{ DRIVE(.bad = { { 300, 1 }, { 400, 8 } }) },
		{ WRITE_EXT(402, 2),	OK, "bad_sectors=7" },
		{ READ_EXT(402, 2),	OK },
		{ READ_EXT(401, 1),	UNC("bad-sector") },
		{ READ_EXT(404, 1),	UNC("bad-sector") },
		{ WRITE_EXT(300, 1),	OK },
		{ WRITE_10(400, 1),	OK, "bad_sectors=5" },
		{ READ_EXT(300, 101),	OK },
	} },
	{ "rule 55: they are on the medium, and outlast a power cycle", {
		{ DRIVE(.max_sectors = 768, .split_at_wrap = true,
			.bad = { { 5, 1 }, { 777, 2 } }) },
		{ OFFSET_ON,		OK },
		{ CAP_EXT(1024),	OK },
		{ READ_EXT(5, 1),	OK, "lands=773+1" },
		{ VERIFY_EXT(0, 16),	UNC("bad-sector"), "lba=9" },
		{ VERIFY_EXT(248, 32),	UNC("bad-sector"), "lba=261" },
		{ WRITE_EXT(9, 1),	OK, "lands=777+1" },
		{ POWER_CYCLE,		OK, "bad_sectors=2" },
	} },
	{ "rule 56: a write stops at a dead sector", {
		{ DRIVE(.bad = { { 499, 3 } }, .dead = { 500, 1 }) },
		{ WRITE_EXT(500, 1),	IDNF("dead-sector"), "lands=none" },
		{ READ_EXT(500, 1),	UNC("bad-sector") },
		{ WRITE_EXT(496, 8),	IDNF("dead-sector"),
		  "count=8 lba=500 lands=496+4 bad_sectors=1 dead_sectors=1" },
	} },
	{ "rule 57: WRITE UNCORRECTABLE is checked as a write is, and writes nothing", {
		{ DRIVE(.features = "smart", .max_sectors = 768) },
		{ MAKE_BAD(767, 2),		ABRT("past-max"), "bad_sectors=0" },
		{ MAKE_BAD(77, 1),		OK, "bad_sectors=1 lands=none" },
		{ ATA(0x45, 0xaa, 1, 79),	OK, "bad_sectors=2 lands=none" },
		{ READ_EXT(77, 1),		UNC("bad-sector") },
		{ READ_EXT(78, 1),		OK },
		{ READ_EXT(79, 1),		UNC("bad-sector") },
	} },
	{ "rules 58 and 59: the attributes and the logs follow the bad sectors", {
		{ DRIVE(.features = "smart", .bad = { { 300, 1 }, { 400, 8 } }) },
		/* Attribute 5 is at byte 2, 197 at 50 and 198 at 62. The count is 5 bytes in. */
		{ SMART_DATA,		OK,
		  "byte2=5 byte7-12=0 byte50=197 byte55-60=9 byte62=198 byte67-72=9 sum=0" },
		{ SMART_STATUS,		OK, "lba=0xc24f00" },
		{ READ_EXT(296, 8),	UNC("bad-sector") },
		{ SELF_TEST(1),		OK },
		/* The first entry of each log: the error or the result, and the address */
		{ SMART_LOG(1),		OK, "byte63=0x40 byte65-67=300 sum=0" },
		{ READ_LOG_EXT(3),	OK, "byte95=0x40 byte98=0x2c byte100=0x01 sum=0" },
		{ SMART_LOG(6),		OK, "byte2=1 byte3=0x79 byte7-10=300 sum=0" },
		{ READ_LOG_EXT(7),	OK, "byte4=1 byte5=0x79 byte9-14=300 sum=0" },
		{ WRITE_EXT(0, 1024),	OK },
		{ SELF_TEST(1),		OK },
		{ SMART_DATA,		OK, "byte7-12=9 byte55-60=0 byte363=0" },
		{ SMART_STATUS,		OK, "lba=0xc24f00" },
	} },
	{ "rule 58: a dead sector fails the health check", {
		{ DRIVE(.features = "smart", .dead = { 300, 1 }) },
		{ SMART_STATUS,		OK, "lba=0x2cf400" },
	} },
	{ "rule 58: SMART needs its key, can be turned off, and counts power cycles", {
		{ DRIVE(.features = "smart") },
		{ SMART_OFF,			OK },
		{ POWER_CYCLE,			OK },
		{ IDENTIFY,			OK, "word82.0=1 word85.0=0" },
		{ SMART_STATUS,			ABRT("smart-off") },
		{ SMART_ON,			OK },
		{ SMART_DATA,			OK, "byte26=12 byte31-36=2" },
		{ ATA(0xb0, 0xda, 0, 0),	ABRT("bad-key") },
	} },
	{ "rule 60: the error logs keep the newest entries", {
		{ DRIVE(.features = "smart", .bad = { { 101, 7 } }) },
		{ VERIFY_EXT(101, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(102, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(103, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(104, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(105, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(106, 1),	UNC("bad-sector") },
		{ VERIFY_EXT(107, 1),	UNC("bad-sector") },
		/* The newest slot, the count, and the address in each slot */
		{ SMART_LOG(1),		OK,
		  "byte1=2 word226=7 byte65=106 byte155=107 byte245=103 byte335=104 byte425=105" },
		{ READ_LOG_EXT(3),	OK,
		  "word1=3 word250=7 byte98=105 byte222=106 byte346=107 byte470=104" },
	} },
	{ "rule 60: a drive of 28 bits has only the older logs", {
		{ DRIVE(.profile = "ibm-60gxp", .features = "smart", .bad = { { 300, 1 } }) },
		{ VERIFY_28(300, 1),	UNC("bad-sector") },
		{ SMART_LOG(1),		OK, "byte63=0x40 byte64=1 byte65-67=300" },
		{ READ_LOG_EXT(3),	ABRT("unsupported") },
	} },
};

RULES_SUITE("health");
