// SPDX-License-Identifier: GPL-2.0-only
/* The results as a table, as JSON and as JUnit's XML. */

#include <json-c/json.h>

#include "audit/cases.h"
#include "audit/report.h"
#include "audit/stamps.h"
#include "audit/verdict.h"
#include "base/json.h"
#include "base/text.h"

#define ROW "%-19s  %-*s  %4s  %-7s  %s\n"

void print_heading(bool imager)
{
	printf(ROW, "CASE", MAP_WIDTH + 2, imager ? "MISSED" : "SURVIVED",
	       "EXIT", "ASKED", "VERDICT");
}

void print_row(const struct result *result)
{
	printf(ROW, result->of->name, MAP_WIDTH + 2, text("[%s]", result->tally.map),
	       text("%d", result->exit_code), questions(result), verdict(result));
	fflush(stdout);
}

static const char *last_lines(const char *output, int lines)
{
	const char *at = output + strlen(output);

	while (at > output && (at[-1] != '\n' || lines--))
		at--;
	return at;
}

void print_ending(const struct result *results, size_t count)
{
	printf("\n= user area  # protected area  %% overlay's area  . %s\n"
	       "ASKED: whether the tool asked the drive for its native size, or for its overlay\n",
	       results->imager ? "copied" : "erased");
	for (const struct result *result = results; result < results + count; result++) {
		if (!*result->output || !(result->exit_code || has_done_nothing(result)))
			continue;
		printf("\nThe end of the tool's output in the case %s:\n%s", result->of->name,
		       last_lines(result->output, 5));
		break;
	}
	printf("\n%s\n", conclusion(results, count));
}

static struct json_object *areas_to_json(const struct result *result)
{
	static const char * const names[] = { "user", "hpa", "dco" };
	struct json_object *areas = json_object_new_array();
	const struct tally *tally = &result->tally;

	for (enum area_kind area = 0; area < NR_AREAS; area++) {
		struct json_object *object;

		if (!result->of->sectors[area])
			continue;
		object = json_object_new_object();
		json_object_array_add(areas, object);
		ADD("name", string, names[area]);
		ADD("sectors", uint64, result->of->sectors[area]);
		ADD("stamped_sectors", uint64, tally->stamped[area]);
		ADD(result->imager ? "missed_sectors" : "survived_sectors", uint64,
		    tally->bad[area]);
		if (result->imager)
			ADD("misplaced_sectors", uint64, tally->misplaced[area]);
	}
	return areas;
}

static struct json_object *seconds(double value)
{
	return json_object_new_double_s(value, text("%.3f", value));
}

static struct json_object *if_traced(const struct result *result, bool answer)
{
	return result->traced ? json_object_new_boolean(answer) : NULL;
}

static struct json_object *case_to_json(const struct result *result)
{
	struct json_object *object = json_object_new_object();

	ADD("name", string, result->of->name);
	ADD("passed", boolean, has_passed(result));
	ADD("verdict", string, verdict(result));
	ADD("exit", int, result->exit_code);
	ADD("timed_out", boolean, result->timed_out);
	json_object_object_add(object, "asked_native_size",
			       if_traced(result, result->asked_native));
	json_object_object_add(object, "asked_overlay", if_traced(result, result->asked_overlay));
	json_object_object_add(object, "areas", areas_to_json(result));
	if (result->imager) {
		ADD("source_changed_sectors", uint64, result->changed_sectors);
		ADD("source_state_changed", boolean, !!result->changed_state);
		ADD("source_written_sectors", uint64, result->written_sectors);
		ADD("copy_bytes", uint64, result->copy_bytes);
	} else {
		json_object_object_add(object, "obstacle", result->obstacle ?
				       json_object_new_string(result->obstacle) : NULL);
	}
	json_object_object_add(object, "seconds", seconds(result->seconds));
	json_object_object_add(object, "tool_seconds", seconds(result->tool_seconds));
	ADD("output", string, result->output);
	return object;
}

/* @kept is the directory, or NULL. */
void print_results(const struct result *results, size_t count, const char *kept)
{
	struct json_object *object = json_object_new_object(), *cases = json_object_new_array();

	for (const struct result *result = results; result < results + count; result++)
		json_object_array_add(cases, case_to_json(result));
	ADD("passed", boolean, count_passed(results, count) == count);
	ADD("conclusion", string, conclusion(results, count));
	if (kept)
		ADD("kept", string, kept);
	json_object_object_add(object, "cases", cases);
	print_json(object);
}

static void put_xml(FILE *file, const char *before, const char *words, const char *after)
{
	fputs(before, file);
	for (; *words; words++)
		fprintf(file, strchr("<>&\"", *words) ? "&#%d;" : "%c", *words);
	fputs(after, file);
}

void write_junit(FILE *file, const struct result *results, size_t count)
{
	fprintf(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
		"<testsuite name=\"hpactl audit\" tests=\"%zu\" failures=\"%zu\">\n",
		count, count - count_passed(results, count));
	for (const struct result *result = results; result < results + count; result++) {
		fprintf(file, "<testcase classname=\"hpactl.audit\" name=\"%s\" time=\"%.3f\">\n",
			result->of->name, result->seconds);
		if (!has_passed(result))
			put_xml(file, "<failure message=\"", verdict(result), "\"/>\n");
		put_xml(file, "<system-out>", result->output, "</system-out>\n</testcase>\n");
	}
	fputs("</testsuite>\n</testsuites>\n", file);
}
