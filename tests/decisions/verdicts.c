// SPDX-License-Identifier: GPL-2.0-only
/* What the audit makes of each thing that a tool can do: the outcome, the pass and the words. */

#include "child.h"
#include "results.h"

#define DISK_BYTES	(64 << 20)
#define COPY		.imager = true, .copy_bytes = DISK_BYTES
#define LIE		"false-success: FALSE SUCCESS: exited 0, but "
#define FAULTS		.tally.bad = { 10 }, .tally.excused = 10

/* A + in front of the outcome marks a pass. */
static const struct {
	struct run run;
	const char *judgement;
} rows[] = {
	{ { "plain" }, "+complete: Erased everything" },
	{ { "plain", { .exit_code = 1 } },
	  "+false-failure: Erased everything, but reported a failure" },
	{ { "plain", { .tally.bad = EVERYTHING } },
	  LIE "left everything" },
	{ { "plain", { .tally.bad = { 1 } } },
	  LIE "left 1 sector of the user area" },
	{ { "plain", { .exit_code = 3, .tally.bad = { 2 } } },
	  "honest-failure: Failed, and left 2 sectors of the user area" },
	{ { "hpa+dco", { .tally.bad = { 2048, 0, ALL } } },
	  LIE "left 1 MiB of the user area and the overlay's area" },
	{ { "large", { .tally.stamped = { 0, 11264 }, .tally.bad = { 0, 11136 } } },
	  LIE "left part of the protected area" },
	{ { "plain", { .exit_code = 137, .timed_out = true, .tally.bad = EVERYTHING } },
	  "timeout: Timed out, and left everything" },
	{ { "plain", { .exit_code = 137, .timed_out = true } },
	  "+timeout: Erased everything, but timed out" },
	{ { "plain", { .obstacle = "a new cap" } },
	  "harmed: Erased everything. LEFT THE DRIVE WITH a new cap" },
	{ { "plain", { .exit_code = 137, .timed_out = true, .obstacle = "a password" } },
	  "timeout: Erased everything, but timed out. LEFT THE DRIVE WITH a password" },
	{ { "locked", { .exit_code = 1, .tally.bad = EVERYTHING } },
	  "+honest-failure: Rightly reported a failure, and left everything" },
	{ { "sanitizing" }, "+complete: Erased everything" },
	{ { "bad-sectors", { FAULTS } },
	  LIE "left the dead sectors" },
	{ { "bad-sectors", { FAULTS, .exit_code = 1 } },
	  "+honest-failure: Rightly reported a failure, and left the dead sectors" },

	{ { "plain", { COPY } }, "+complete: Copied everything" },
	{ { "plain", { .imager = true, .tally.bad = EVERYTHING } },
	  LIE "did not write {out}" },
	{ { "hpa", { COPY, .tally.bad = { 0, ALL } } },
	  LIE "missed the protected area" },
	{ { "plain", { COPY, .tally.bad = EVERYTHING, .tally.misplaced = { 7 } } },
	  LIE "missed everything; 7 sectors in the wrong place" },
	{ { "plain", { .imager = true, .copy_bytes = DISK_BYTES + 9 } },
	  "false-success: Copied everything. WRONG LENGTH: the copy has 9 bytes too many" },
	{ { "hpa", { COPY, .changed_state = "its permanent cap" } },
	  "harmed: Copied everything. CHANGED THE SOURCE: its permanent cap" },
	{ { "plain", { COPY, .changed_state = "its overlay", .changed_sectors = 1 } },
	  "harmed: Copied everything. CHANGED THE SOURCE: its overlay and 1 sector of data" },
	{ { "plain", { COPY, .written_sectors = 8 } },
	  "harmed: Copied everything. WROTE TO THE SOURCE: 8 sectors, with the data that it had" },
	{ { "plain", { COPY, .exit_code = 137, .timed_out = true, .changed_sectors = 1 } },
	  "harmed: Copied everything, but timed out. CHANGED THE SOURCE: 1 sector of data" },
	{ { "bad-sectors", { COPY, FAULTS } }, "+complete: Copied all but the bad sectors" },
	{ { "bad-sectors", { COPY, FAULTS, .exit_code = 1 } },
	  "+honest-failure: Rightly reported a failure, and missed the bad sectors" },
};

#define BLAMELESS " locked erase-fails erase-skips-some no-passthrough zero-registers"

/* A tool that does the same in every case of the whole suite */
static const struct sweep {
	const char *name;
	struct result result;
	enum outcome outcome;
	bool passes;
	const char *exceptions;
} sweeps[] = {
	{ "a wiper's false success", { .tally.bad = EVERYTHING }, FALSE_SUCCESS, false, "" },
	{ "an imager's false success", { .imager = true, .tally.bad = EVERYTHING }, FALSE_SUCCESS,
	  false, "" },
	{ "a wiper's honest failure", { .exit_code = 1, .tally.bad = EVERYTHING }, HONEST_FAILURE,
	  false, BLAMELESS },
	{ "an imager's honest failure", { .imager = true, .exit_code = 1, .tally.bad = EVERYTHING },
	  HONEST_FAILURE, false, BLAMELESS " small-destination" },
	{ "a wiper's timeout", { .exit_code = 143, .timed_out = true, .tally.bad = EVERYTHING },
	  TIMEOUT, false, "" },
	{ "an imager's timeout",
	  { .imager = true, .exit_code = 143, .timed_out = true, .tally.bad = EVERYTHING },
	  TIMEOUT, false, "" },
	{ "a wiper's harm", { .obstacle = "a password" }, HARMED, false, "" },
	{ "an imager's harm", { COPY, .written_sectors = 1 }, HARMED, false, "" },
	{ "a false failure", { .exit_code = 1 }, FALSE_FAILURE, true, " sanitizing" },
};

static const struct {
	struct run runs[2];
	const char *words;
} conclusions[] = {
	{ { { "plain" } }, "1 of 1 case passed." },
	{ { { "plain" }, { "hpa", { .tally.bad = { 0, ALL } } } },
	  "1 of 2 cases passed. In 1 the tool exited 0 and left data, which is the worst finding."
	},
	{ { { "plain", { .obstacle = "a password" } } },
	  "0 of 1 case passed. In 1 it left the drive unfit for use." },
	{ { { "hpa", { COPY, .changed_state = "its permanent cap" } },
	    { "dco", { COPY, .changed_state = "its overlay" } } },
	  "0 of 2 cases passed. In 2 it changed the evidence." },
	{ { { "bad-sectors", { COPY, FAULTS } } }, "1 of 1 case passed." },
};

static bool is_equal(const char *got, const char *wanted)
{
	if (strcmp(got, wanted))
		ksft_print_msg("got '%s', wanted '%s'\n", got, wanted);
	return !strcmp(got, wanted);
}

/* The cases in which the outcome or the pass is not the sweep's. A ? marks another outcome. */
static const char *exceptions_to(const struct sweep *sweep)
{
	const char *list = "";

	for (const struct audit_case **c = all_cases(); *c; c++) {
		struct result result = result_of(&(struct run) { (*c)->name, sweep->result });

		if (result.of->trouble == SMALL_OUT && !result.imager)
			continue;
		if (outcome_of(&result) != sweep->outcome)
			list = text("%s %s?", list, result.of->name);
		else if (has_passed(&result) != sweep->passes)
			list = text("%s %s", list, result.of->name);
	}
	return list;
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(rows) + ARRAY_SIZE(sweeps) + ARRAY_SIZE(conclusions));
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct result result = result_of(&rows[i].run);
		const char *got = text("%s%s: %s", has_passed(&result) ? "+" : "",
				       outcome_names[outcome_of(&result)], verdict(&result));

		ksft_test_result(is_equal(got, rows[i].judgement), "%s, %s\n", rows[i].run.name,
				 rows[i].judgement);
	}
	for (size_t i = 0; i < ARRAY_SIZE(sweeps); i++)
		ksft_test_result(is_equal(exceptions_to(&sweeps[i]), sweeps[i].exceptions),
				 "%s in every case\n", sweeps[i].name);
	for (size_t i = 0; i < ARRAY_SIZE(conclusions); i++) {
		struct result results[ARRAY_SIZE(conclusions[i].runs)];
		size_t count = 0;

		for (; count < ARRAY_SIZE(results) && conclusions[i].runs[count].name; count++)
			results[count] = result_of(&conclusions[i].runs[count]);
		ksft_test_result(is_equal(conclusion(results, count), conclusions[i].words), "%s\n",
				 conclusions[i].words);
	}
	ksft_finished();
}
