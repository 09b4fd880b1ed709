// SPDX-License-Identifier: GPL-2.0-only
/* audit: try a tool on one scratch drive after another, and read what it has left. */

#include <time.h>

#include "audit/cases.h"
#include "audit/inspect.h"
#include "audit/output.h"
#include "audit/report.h"
#include "audit/run.h"
#include "audit/scratch.h"
#include "audit/tool.h"
#include "audit/verdict.h"
#include "base/undo.h"
#include "cli/request.h"
#include "drive/drive.h"
#include "drive/events.h"

#define DEFAULT_SECONDS	300

/* libata asks for the native size too, whenever it looks at a drive. */
#define QUESTIONS "sender != 0 && (command == 0x27 || command == 0xf8 || " \
		  "(command == 0x78 && feature == 0) || command == 0xb1)"

struct audit {
	const struct request *request;
	double limit_seconds;
	size_t done, count;
	bool is_tracing;
};

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

static double parse_timeout(const char *word)
{
	char *unit;
	double value = strtod(word, &unit);

	value *= !*unit || !strcmp(unit, "s") ? 1 : !strcmp(unit, "m") ? 60 :
		 !strcmp(unit, "h") ? 3600 : 0;
	if (!(value > 0))
		fail(EXIT_USAGE, "the timeout '%s' is not a time, such as 90, 5m or 1h", word);
	return value;
}

/* On a terminal one line is kept up to date. A log gets a line for each case. */
static void show_progress(const struct audit *audit, const struct result *result, int seconds)
{
	static int shown;

	if (seconds == shown)
		return;
	shown = seconds;
	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\033[KCase %zu of %zu: %s, %d s\r", audit->done + 1, audit->count,
			result->of->name, MAX(seconds, 0));
	else if (seconds < 0)
		warnx("case %zu of %zu: %s", audit->done + 1, audit->count, result->of->name);
}

/* A sanitize that the tool has only started is given the rest of its time. */
static void run_tool(const struct audit *audit, const struct scratch *scratch,
		     struct result *result)
{
	double start = now();

	start_tool(audit->request, scratch);
	while (!result->timed_out && (tool_is_running() || scratch_is_erasing())) {
		show_progress(audit, result, now() - start);
		tend_scratch();
		result->timed_out = now() - start > audit->limit_seconds;
		take_output(50);
		stop_if_interrupted(0);
	}
	result->exit_code = end_tool();
	result->tool_seconds = now() - start;
	result->output = close_output();
}

static void listen_to(struct audit *audit, const struct drive *drive)
{
	const char *why = audit->done ? NULL : open_events();

	if (why)
		warnx("what the tool asks is unknown: %s", why);
	else if (!audit->done)
		audit->is_tracing = true;
	if (audit->is_tracing)
		select_events(drive, QUESTIONS);
}

static void read_questions(struct result *result)
{
	struct event event;

	result->traced = true;
	while (next_event(&event, 0)) {
		if (event.sent.command == ATA_CMD_CONF_OVERLAY)
			result->asked_overlay |= (u8)event.sent.feature == ATA_DCO_IDENTIFY ||
						 (u8)event.sent.feature == ATA_DCO_RESTORE;
		else if (!event.lost)
			result->asked_native = true;
	}
}

static struct result run_case(struct audit *audit, const struct audit_case *c)
{
	struct result result = { c, audit->request->imager };
	double start = now();
	struct scratch *scratch;

	show_progress(audit, &result, -1);
	scratch = make_scratch(c, result.imager);
	listen_to(audit, &scratch->drive);
	stop_if_interrupted(0);
	run_tool(audit, scratch, &result);
	remove_scratch_drive();
	tend_scratch();

	if (audit->is_tracing)
		read_questions(&result);
	inspect(scratch, &result);
	if (scratch->ran_full && !has_passed(&result))
		fail(EXIT_SYSTEM, "the scratch directory ran full, so the case %s has no verdict.\n"
		     "TMPDIR chooses another place", c->name);
	remove_scratch_files();
	result.seconds = now() - start;
	if (isatty(STDERR_FILENO))
		fputs("\033[K", stderr);
	return result;
}

/* At the start, so that a bad path wastes no time and no earlier report stays. */
static FILE *open_junit(const char *path)
{
	FILE *file = fopen(path, "we");

	if (!file)
		fail_errno("cannot write '%s'", path);
	return file;
}

bool run_cases(const struct request *request)
{
	const struct audit_case **cases = choose_cases(request->cases.items);
	struct audit audit = { request, DEFAULT_SECONDS };
	struct result results[MAX_CASES];
	const char *directory;
	FILE *junit;

	if (request->timeout)
		audit.limit_seconds = parse_timeout(request->timeout);
	while (cases[audit.count])
		audit.count++;
	junit = request->junit ? open_junit(request->junit) : NULL;
	directory = make_scratch_directory(request->keep);

	for (; audit.done < audit.count; audit.done++) {
		results[audit.done] = run_case(&audit, cases[audit.done]);
		if (!request->json && !audit.done)
			print_heading(request->imager);
		if (!request->json)
			print_row(&results[audit.done]);
		stop_if_interrupted(0);
	}

	if (request->json)
		print_results(results, audit.count, request->keep ? directory : NULL);
	else
		print_ending(results, audit.count);
	if (junit)
		write_junit(junit, results, audit.count);
	if (junit && (ferror(junit) || fclose(junit)))
		fail_errno("cannot write '%s'", request->junit);
	return count_passed(results, audit.count) == audit.count;
}
