// SPDX-License-Identifier: GPL-2.0-only
/* --bad-sectors, --dead-sectors and the two options of an erase, up to the table. */

#include "base/text.h"
#include "cli/faults.h"
#include "dump/lines.h"
#include "features/erase/security.h"

/* While a list is read, ranges that will merge may not have done so yet. */
#define ROOM		(16 * HPA_MAX_LISTED_DEFECTS)
#define HEX_DIGITS	"0123456789abcdefABCDEF"

static _Noreturn void refuse_too_many(const char *count)
{
	fail(EXIT_USAGE, "the bad and dead sectors make %s ranges, and the limit is %d.\n"
	     "Join ranges that are close, or leave some out", count, HPA_MAX_LISTED_DEFECTS);
}

static void mark(struct hpa_defects *defects, u64 start, u64 end, enum hpa_soundness kind)
{
	if (!hpa_mark_sectors(defects, start, end, kind))
		refuse_too_many(text("over %d", ROOM));
}

/*
 * After its comments, a map has a line on how far ddrescue has come, and then one for each
 * stretch: its start and its size in bytes, and its state. Three of the states mean that a
 * read has failed there.
 */
static void read_map(struct hpa_defects *defects, const char *path, enum hpa_soundness kind)
{
	size_t bytes, lines = 0;
	const char *data = read_small_file(path, &bytes);
	char *rest = as_text((const u8 *)data, bytes), *line;

	while ((line = strsep(&rest, "\n"))) {
		long long start, size;
		char state, more;

		line[strcspn(line, "#")] = 0;
		if (!line[strspn(line, " ")])
			continue;
		if (!lines++ && sscanf(line, "%lli %c", &start, &state) == 2 &&
		    strchr("?*/-FG+", state))
			continue;
		if (sscanf(line, "%lli %lli %c %c", &start, &size, &state, &more) != 3 ||
		    !strchr("?*/-+", state) || start < 0 || size <= 0 || size > LLONG_MAX - start)
			fail(EXIT_USAGE, "'%s' is not a map of ddrescue's: it has the line '%.60s'",
			     path, line);
		if (strchr("*/-", state))
			mark(defects, start / SECTOR_BYTES, (start + size - 1) / SECTOR_BYTES + 1,
			     kind);
	}
	if (lines < 2)
		fail(EXIT_USAGE, "'%s' is not a map of ddrescue's: it lists nothing", path);
}

static void read_list(struct hpa_defects *defects, const char *list, enum hpa_soundness kind)
{
	char *rest = list ? text("%s", list) : NULL, *item;
	u64 start, end;

	/* A path may have commas in it. */
	if (list && list[strspn(list, "0123456789,- ")] && !access(list, F_OK)) {
		read_map(defects, list, kind);
		return;
	}
	while ((item = strsep(&rest, ","))) {
		const char *past = hpa_parse_range(item + strspn(item, " "), &start, &end);

		if (past && !past[strspn(past, " ")])
			mark(defects, start, end, kind);
		else if (!access(item, F_OK))
			read_map(defects, item, kind);
		else
			fail(EXIT_USAGE, "'%s' is not a sector such as 10232, nor a rising range\n"
			     "such as 20000-20007, nor a map file that exists", item);
	}
}

/* A sector that is in both lists is dead. */
struct hpa_defects asked_defects(const struct request *request)
{
	struct hpa_defects defects = { resize(NULL, ROOM, sizeof(*defects.ranges)), 0, ROOM };

	read_list(&defects, request->bad_sectors.items, HPA_BAD);
	read_list(&defects, request->dead_sectors.items, HPA_DEAD);
	if (defects.count > HPA_MAX_LISTED_DEFECTS)
		refuse_too_many(text("%u", defects.count));
	return defects;
}

static const char *list_option(const char *name, const struct hpa_defects *defects, bool dead)
{
	char *list = resize(NULL, defects->count + 1, 2 * sizeof("18446744073709551615"));
	char *end = list;

	for (size_t i = 0; i < defects->count; i++)
		if (defects->ranges[i].dead == dead)
			end += sprintf(end, ",%llu-%llu", (u64)defects->ranges[i].start,
				       defects->ranges[i].end - 1);
	return text(" %s %s", name, end > list ? list + 1 : "none");
}

/* The words for a table, each after a space */
const char *defect_options(const struct request *request, const struct hpa_defects *defects,
			   uint64_t medium_sectors)
{
	uint64_t end = defects->count ? defects->ranges[defects->count - 1].end : 0;

	if (end > medium_sectors)
		fail(EXIT_USAGE, "sector %" PRIu64 " cannot be bad or dead: the drive's last is %"
		     PRIu64, end - 1, medium_sectors - 1);

	/* The dead ones first, so that the kernel's list is never longer than ours. */
	return text("%s%s",
		    request->dead_sectors.items ? list_option("dead_sectors", defects, true) : "",
		    request->bad_sectors.items ? list_option("bad_sectors", defects, false) : "");
}

static const char *seconds_option(const char *value)
{
	if (!*value || value[strspn(value, "0123456789")] ||
	    strtoull(value, NULL, 10) > HPA_MAX_ERASE_SECONDS)
		fail(EXIT_USAGE, "--erase-seconds takes a whole number up to %d, not '%s'",
		     HPA_MAX_ERASE_SECONDS, value);
	return text(" erase_seconds %s", value);
}

static const char *pattern_option(const char *value)
{
	const char *digits = replace(value + (strncasecmp(value, "0x", 2) ? 0 : 2), ' ', "");
	size_t length = strlen(digits);

	if ((length != 2 && length != 4 && length != 8) || digits[strspn(digits, HEX_DIGITS)])
		fail(EXIT_USAGE, "--erase-pattern takes 1, 2 or 4 bytes in hex, such as 33cc55aa,\n"
		     "and not '%s'", value);
	return text(" erase_pattern %s", digits);
}

/* Likewise */
const char *erase_options(const struct request *request)
{
	return text("%s%s", request->erase_seconds ? seconds_option(request->erase_seconds) : "",
		    request->erase_pattern ? pattern_option(request->erase_pattern) : "");
}
