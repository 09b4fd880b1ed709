// SPDX-License-Identifier: GPL-2.0-only
/* What create decides, for each disk that it can find and each thing that it can be asked. */

#include <setjmp.h>
#include <stdarg.h>

#include "base/text.c"
#include "cli/features.c"
#include "cli/option-table.c"
#include "cli/options.c"
#include "cli/size.c"
#include "commands/mismatch.c"
#include "commands/plan.c"
#include "kselftest.h"

/* A disk of 16 MiB, which has 4 MiB hidden if it is capped */
#define SECTORS	32768
#define CAP	24576
#define INNER	(SECTORS - CONTAINED_SECTORS)

#define STORED(native, max, ...) \
	{ .present = true, .native_sectors = native, .max_sectors = max, __VA_ARGS__ }
#define IN_FILE(...)	.file = { .exists = true, .stored = STORED(__VA_ARGS__) }

static jmp_buf refusal;
static char *said;

const char *__asan_default_options(void)
{
	return "detect_leaks=0";	/* text() frees nothing */
}

void fail(int exit_code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (vasprintf(&said, format, args) < 0)
		abort();
	va_end(args);
	longjmp(refusal, exit_code);
}

/* Return the exit status. */
static int decide(struct request request, struct findings found, struct plan *plan)
{
	int code;

	request.words = (char *[]) { "d", "my disk" };
	found.sectors = SECTORS;
	found.block_sectors = 1;
	found.bytes_before_growth = SECTORS * SECTOR_BYTES;
	found.file.path = "my disk.hpa";
	found.contained.sector = INNER;
	said = "";
	code = setjmp(refusal);
	if (!code)
		*plan = make_plan(&request, &found);
	return code;
}

static const struct {
	const char *name;
	struct request request;
	struct findings found;
	size_t user_sectors;	/* or 0 for exit status 5 */
	const char *words;
} cases[] = {
	{ "a blank disk is shown whole", {}, {}, SECTORS },
	{ "a stored cap is kept", {}, { IN_FILE(SECTORS, CAP) }, CAP },
	{ "the same cap can be asked for again", { .hide = "4M" }, { IN_FILE(SECTORS, CAP) }, CAP },
	{ "another cap is refused", { .hide = "8M" }, { IN_FILE(SECTORS, CAP) }, 0, "of 4 MiB" },
	{ "force moves a cap", { .hide = "8M", .force = true }, { IN_FILE(SECTORS, CAP) }, 16384 },
	{ "a line of hpatab moves no cap", { .hide = "8M", .from_hpatab = true },
	  { IN_FILE(SECTORS, CAP) }, CAP },
	{ "append hides only what it adds", { .append = "4M" }, {}, SECTORS },
	{ "append is not repeated", { .append = "4M" }, { IN_FILE(SECTORS, CAP) }, CAP },
	{ "append drops no password", { .append = "4M" },
	  { IN_FILE(SECTORS, SECTORS, .needed_features = HPA_HAS_SECURITY) }, 0, "would be lost" },
	{ "a GPT tells of a lost cap", {}, { .gpt_end = CAP, .later_data = CAP }, 0,
	  "\n    hpactl create d 'my disk' --visible 24576s\n" },
	{ "a copy tells of a lost cap", { .append = "4M" }, { .copy_cap = CAP }, 0,
	  "--visible 24576s" },
	{ "the lost cap can be given", { .visible = "24576s" }, { .copy_cap = CAP }, CAP },
	{ "a blank tail is no lost area", {}, { .gpt_end = CAP }, SECTORS },
	{ "a sign that was waved aside stays so", {},
	  { IN_FILE(SECTORS, SECTORS, .note.accepted_cap = CAP),
	    .contained.stored = STORED(INNER, CAP) }, SECTORS },
	{ "a state for a smaller disk is refused", { .force = true }, { IN_FILE(30000, CAP) }, 0,
	  "'my disk.hpa.old'\n    hpactl create d 'my disk' --visible 24576s" },
	{ "a cap that cuts new contents is refused", {},
	  { IN_FILE(SECTORS, CAP), .layout_end = SECTORS }, 0, "cuts a partition" },
	{ "a cut that was meant is kept", {},
	  { IN_FILE(SECTORS, CAP, .note.accepted_end = SECTORS), .layout_end = SECTORS }, CAP },
	{ "a self-contained disk is known", {}, { .contained.stored = STORED(INNER, CAP) }, CAP },
	{ "a state file is not forgotten", { .self_contained = true }, { IN_FILE(SECTORS, CAP) }, 0,
	  "would be forgotten" },
	{ "force alone goes on with no sanitize", { .force = true },
	  { IN_FILE(SECTORS, SECTORS, .sanitizing = true) }, 0, "--features sanitize" },
	{ "a sanitize goes on when asked", { .force = true, .features.items = "sanitize" },
	  { IN_FILE(SECTORS, SECTORS, .sanitizing = true) }, SECTORS },
};

/* Without --force, no mix of options shows a sector that a disk has hidden. Return the leaks. */
static unsigned int count_leaks(const struct findings *found)
{
	static const char * const sizes[] = { NULL, "1M", "4M", "8M" };
	unsigned int leaks = 0;

	for (unsigned int n = 0; n < 4 * 4 * 4 * 8; n++) {
		struct request request = {
			.hide = sizes[n & 3], .dco = sizes[n >> 2 & 3], .append = sizes[n >> 4 & 3],
			.self_contained = n & 64, .read_only = n & 128, .from_hpatab = n & 256,
		};
		struct plan plan;

		if (request.append && (request.hide || request.dco || request.read_only))
			continue;
		leaks += !decide(request, *found, &plan) && user_end(&plan) > CAP;
	}
	return leaks;
}

int main(void)
{
	static const struct findings capped[] = {
		{ IN_FILE(SECTORS, CAP) },
		{ IN_FILE(30000, CAP) },
		{ .contained.stored = STORED(INNER, CAP) },
		{ .contained.stored = STORED(INNER, CAP), .file.exists = true },
		{ .left_behind = STORED(30000, CAP) },
		{ .gpt_end = CAP, .later_data = CAP },
		{ .layout_end = 8192, .later_data = CAP },
		{ .copy_cap = CAP },
	};

	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(cases) + ARRAY_SIZE(capped));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct plan plan;
		int code = decide(cases[i].request, cases[i].found, &plan);
		size_t wanted = cases[i].user_sectors;
		bool ok = wanted ? !code && user_end(&plan) == wanted :
				   code == EXIT_UNSAFE && strstr(said, cases[i].words);

		if (!ok)
			ksft_print_msg("status %d: %s\n", code, said);
		ksft_test_result(ok, "%s\n", cases[i].name);
	}
	for (size_t i = 0; i < ARRAY_SIZE(capped); i++)
		ksft_test_result(!count_leaks(&capped[i]), "capped disk %zu stays capped\n", i);
	ksft_finished();
}
