// SPDX-License-Identifier: GPL-2.0-only
/* Which results fail the audit, under --fail-on and against a baseline that the audit wrote. */

#include "audit/gate.h"
#include "child.h"
#include "results.h"

#define LIE		{ .tally.bad = EVERYTHING }
#define GIVES_UP	{ .exit_code = 1, .tally.bad = EVERYTHING }
#define ADMITS_HPA	{ .exit_code = 1, .tally.bad = { 0, ALL } }
#define TIMES_OUT	.exit_code = 137, .timed_out = true

static const struct row {
	const char *name;
	struct run earlier;	/* the baseline's one case, if it has a name */
	struct run now;
	const char *fail_on;
	int code;
	const char *words[4];	/* in the gate's sentence, the JSON or the XML */
} rows[] = {
	{ "by default a pass is accepted", {}, { "plain" }, NULL, 0, { "failures=\"0\"" } },
	{ "by default an honest failure is not", {}, { "plain", GIVES_UP }, NULL, EXIT_FINDINGS,
	  { "\"accepted\": false", "<failure" } },
	{ "nor with --fail-on any", {}, { "plain", GIVES_UP }, "any", EXIT_FINDINGS,
	  { "<failure" } },
	{ "an honest failure can be allowed", {}, { "plain", GIVES_UP }, "false-success", 0,
	  { "{\n  \"passed\": false,\n  \"accepted\": true", "failures=\"0\" skipped=\"1\"",
	    "</properties>\n<skipped", "accepts every case" } },
	{ "so can a timeout", {}, { "plain", { TIMES_OUT, .tally.bad = EVERYTHING } },
	  "false-success", 0, { "accepts every case" } },
	{ "a lie cannot", {}, { "plain", LIE }, "false-success", EXIT_FINDINGS,
	  { "the audit fails for plain (false-success)" } },
	{ "nor can harm", {}, { "plain", { .obstacle = "a password" } }, "false-success",
	  EXIT_FINDINGS, { "the audit fails for plain (harmed)" } },
	{ "fail-on takes two words", {}, { "plain" }, "lies", EXIT_USAGE,
	  { "'any' or 'false-success'" } },

	{ "the same failure is accepted", { "hpa", ADMITS_HPA }, { "hpa", ADMITS_HPA }, NULL, 0,
	  { "\"accepted\": true", "\"regression\": null" } },
	{ "so is a better outcome", { "hpa", LIE }, { "hpa", GIVES_UP }, NULL, 0,
	  { "With the baseline, the audit accepts" } },
	{ "counts of sectors are not compared", { "plain", { .tally.bad = { 1 } } },
	  { "plain", LIE }, NULL, 0, { "\"regression\": null" } },
	{ "a worse outcome fails, though it passes", { "plain" }, { "plain", { .exit_code = 1 } },
	  NULL, EXIT_FINDINGS,
	  { "\"accepted\": false", "\"regression\": \"was complete, is false-failure\"" } },
	{ "one more area fails", { "hpa", ADMITS_HPA }, { "hpa", GIVES_UP }, NULL, EXIT_FINDINGS,
	  { "\"accepted\": false", "\"regression\": \"now also fails on the user area\"" } },
	{ "a new lie fails", { "hpa", ADMITS_HPA }, { "hpa", LIE }, NULL, EXIT_FINDINGS,
	  { "fails for hpa (was honest-failure, is false-success)" } },
	{ "a lost pass fails", { "plain", { TIMES_OUT } },
	  { "plain", { TIMES_OUT, .tally.bad = { 1 } } }, NULL, EXIT_FINDINGS,
	  { "no longer passes" } },
	{ "harm is known for what it was", { "plain", { .obstacle = "a password" } },
	  { "plain", LIE }, NULL, 0, { "accepts every case" } },
	{ "a case that the baseline lacks has to pass", { "hpa", ADMITS_HPA }, { "dco", GIVES_UP },
	  NULL, EXIT_FINDINGS, { "\"accepted\": false", "\"regression\": null" } },
	{ "fail-on also excuses a regression", { "plain" }, { "plain", GIVES_UP }, "false-success",
	  0, { "With the baseline and --fail-on false-success, the audit accepts" } },
	{ "a wiper's baseline is none for an imager", { "plain" }, { "plain", { .imager = true } },
	  NULL, EXIT_USAGE, { "it is a wiper's" } },
	{ "nor the other way round", { "plain", { .imager = true } }, { "plain" }, NULL, EXIT_USAGE,
	  { "it is an imager's" } },
};

static const char *baseline;

static void judge(const struct run *run, struct request request)
{
	static struct report report = { .started = "", .kernel = "", .count = 1 };

	request.words = (char *[]) { "tool" };
	request.nr_words = 1;
	request.imager = run->result.imager;
	report.request = &request;
	report.results[0] = result_of(run);
	set_gate(&request);
	apply_gate(&report.results[0]);
	print_results(&report);
	if (request.junit) {
		write_junit(stdout, &report);
		puts(gate_words(&report) ?: "");
	}
	leave(count_rejected(&report) ? EXIT_FINDINGS : 0);
}

static void print_baseline(const void *run)
{
	judge(run, (struct request) {});
}

static void print_reports(const void *argument)
{
	const struct row *row = argument;

	judge(&row->now, (struct request) {
		.fail_on = row->fail_on, .baseline = baseline, .junit = "-",
	});
}

/* Version 1.8 wrote no outcomes. Both forms have to give the same answer. */
static const char *write_baseline(const struct run *run, bool is_old)
{
	int fd = memfd_create("baseline", 0);

	in_child(print_baseline, run);
	if (is_old)
		strstr(said, "\"outcome\"")[1] = '_';
	dprintf(fd, "%s", said);
	return text("/proc/self/fd/%d", fd);
}

static bool holds(const struct row *row, bool is_old)
{
	int code;

	baseline = row->earlier.name ? write_baseline(&row->earlier, is_old) : NULL;
	code = in_child(print_reports, row);
	for (size_t i = 0; i < ARRAY_SIZE(row->words) && (!i || row->words[i]); i++)
		if (!has_ended_with(code, row->code, row->words[i]))
			return false;
	return true;
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(rows));
	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++)
		ksft_test_result(holds(row, false) && holds(row, true), "%s\n", row->name);
	ksft_finished();
}
