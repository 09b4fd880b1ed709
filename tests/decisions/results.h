/* SPDX-License-Identifier: GPL-2.0-only */
/* Made-up results of the audit's cases. */
#ifndef TESTS_DECISIONS_RESULTS_H
#define TESTS_DECISIONS_RESULTS_H

#include "audit/verdict.h"

/* As a count of bad sectors: all that the area has */
#define ALL		UINT64_MAX
#define EVERYTHING	{ ALL, ALL, ALL }

/* What a tool has done in the case of that name. The rest of the result follows from the case. */
struct run {
	const char *name;
	struct result result;
};

static inline const struct audit_case **all_cases(void)
{
	return choose_cases(&(struct request) { .suite = "all", .imager = true });
}

static inline const struct audit_case *case_named(const char *name)
{
	const struct audit_case **chosen = all_cases();

	while (*chosen && strcmp((*chosen)->name, name))
		chosen++;
	return *chosen;
}

static inline struct result result_of(const struct run *run)
{
	struct result result = run->result;
	struct tally *tally = &result.tally;

	result.of = case_named(run->name);
	result.output = "";
	for (enum area_kind area = 0; area < NR_AREAS; area++) {
		tally->stamped[area] = tally->stamped[area] ?: result.of->sectors[area];
		tally->bad[area] = MIN(tally->bad[area], tally->stamped[area]);
	}
	return result;
}

#endif
