/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tables of the drive's rules, which Documentation/drive-behaviour.rst numbers.
 *
 * A case is a list of rows, of which the first makes a drive. Each other row has a step from
 * steps.h, how that ends, and any facts that hold afterwards:
 *
 *	{ DRIVE(.max_sectors = 768) },
 *	{ CAP(1025),		ABRT("above-native") },
 *	{ CAP(100),		OK, "max_sectors=100 nv_max_sectors=768" },
 *
 * A fact is KEY=VALUE, and a number can be decimal or hex. The keys are:
 *
 *	max_sectors, offset, ...	the settings, as in the status
 *	state=same			no setting has changed
 *	count, lba, device		the registers
 *	word83, word83.7, word60-61	a word of the data, a bit of it, or a longer number
 *	byte2, byte4-6			likewise
 *	sum				of the data's bytes, modulo 256
 *	lands=768+256,0+8		where on the medium it has read or written, or none
 *	pattern				what an erase has written there
 *	flushes				yes, if it is a flush or has FUA
 *	sense=03/11/04, information	of a CDB
 *
 * Each case runs twice: by taskfiles, and by ATA PASS-THROUGH with the registers taken from
 * the sense data.
 */
#ifndef HPA_RULES_H
#define HPA_RULES_H

#include "steps.h"

#define OK		"status=0x50 error=0x00 reason=none"
#define ABRT(reason)	"status=0x51 error=0x04 reason=" reason
#define IDNF(reason)	"status=0x51 error=0x10 reason=" reason
#define UNC(reason)	"status=0x51 error=0x40 reason=" reason

/* The length of a drive whose options give none */
#define RULES_SECTORS	1024

struct rules_row {
	const struct rules_step *step;
	const char *outcome;
	const char *facts;
};

struct rules_case {
	const char *name;
	struct rules_row rows[32];
};

void hpa_rules_by_taskfile(struct kunit *test);
void hpa_rules_by_pass_through(struct kunit *test);
void hpa_rules_describe(const struct rules_case *rules, char *description);

/* Make a suite of the file's array "cases". */
#define RULES_SUITE(subject)							\
	KUNIT_ARRAY_PARAM(rules, cases, hpa_rules_describe);			\
	static struct kunit_case routes[] = {					\
		KUNIT_CASE_PARAM(hpa_rules_by_taskfile, rules_gen_params),	\
		KUNIT_CASE_PARAM(hpa_rules_by_pass_through, rules_gen_params),	\
		{ }								\
	};									\
	static struct kunit_suite suite = {					\
		.name = "dm-hpa-offset-" subject,				\
		.test_cases = routes,						\
	};									\
	kunit_test_suite(suite)

#endif
