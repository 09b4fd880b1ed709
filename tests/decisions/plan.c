// SPDX-License-Identifier: GPL-2.0-only
/* What create decides, for each disk that it can find and each thing that it can be asked. */

#include "child.h"
#include "commands/plan.h"

/* A disk of 16 MiB, which has 4 MiB hidden if it is capped */
#define SECTORS	32768
#define CAP	24576
#define INNER	(SECTORS - CONTAINED_SECTORS)

#define STORED(native, max, ...) \
	{ .present = true, .native_sectors = native, .max_sectors = max, __VA_ARGS__ }
#define IN_FILE(...)	.file = { .exists = true, .stored = STORED(__VA_ARGS__) }

static const struct row {
	const char *name;
	struct request request;
	struct findings found;
	size_t user_sectors;	/* or 0 for a refusal */
	const char *words;	/* of that refusal */
	int code;		/* its exit status, unless that is EXIT_UNSAFE */
} rows[] = {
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
	{ "nor does the feature alone", { .features.items = "sanitize" },
	  { IN_FILE(SECTORS, SECTORS, .sanitizing = true) }, 0, "holds an unfinished sanitize" },
	{ "a read-only drive erases nothing", { .read_only = true },
	  { IN_FILE(SECTORS, SECTORS, .sanitizing = true) }, SECTORS },
	{ "a grown disk can get its size back", {}, { IN_FILE(30000, CAP) }, 0,
	  "15360000 bytes again" },
	{ "a shrunken disk may be half a copy", {}, { IN_FILE(40000, CAP) }, 0, "incomplete copy" },
	{ "append does not change a hidden area", { .append = "3M", .force = true },
	  { IN_FILE(SECTORS, CAP) }, 0, "already has a hidden area of 4 MiB" },
	{ "append moves no overlay", { .append = "4M" },
	  { IN_FILE(SECTORS, CAP, .overlay_sectors = CAP) }, 0, "has an overlay" },
	{ "a cap counts from the overlay", { .hide = "4M", .dco = "4M" }, {}, 16384 },
	{ "the two leave a user area", { .hide = "8M", .dco = "8M" }, {}, 0, "leaves no user area",
	  EXIT_USAGE },
	{ "another overlay is refused", { .dco = "2M" },
	  { IN_FILE(SECTORS, CAP, .overlay_sectors = CAP) }, 0, "already has an overlay of 4 MiB" },
	{ "force moves an overlay", { .dco = "2M", .force = true },
	  { IN_FILE(SECTORS, CAP, .overlay_sectors = CAP) }, 28672 },
	{ "but not under a cap", { .dco = "2M", .force = true }, { IN_FILE(SECTORS, CAP) }, 0,
	  "run 'hpactl unhide' first", EXIT_REFUSED },
	{ "a partition over the state of a self-contained disk is noticed", {},
	  { .contained.stored = STORED(INNER, INNER), .layout_end = SECTORS }, 0,
	  "cuts a partition" },
	{ "a state file comes before what a guest can write", {},
	  { .file.exists = true, .contained.stored = STORED(INNER, CAP) }, 0,
	  "looks self-contained" },
	{ "a state file without a cap gives way", { .self_contained = true, .visible = "12M" },
	  { IN_FILE(SECTORS, SECTORS) }, CAP },
	{ "a read-only disk cannot become self-contained",
	  { .self_contained = true, .read_only = true }, {}, 0, "read-only", EXIT_REFUSED },
};

static void print_user_end(const void *argument)
{
	struct row row = *(const struct row *)argument;
	struct plan plan;

	row.request.words = (char *[]) { "d", "my disk" };
	row.found.sectors = SECTORS;
	row.found.block_sectors = 1;
	row.found.bytes_before_growth = SECTORS * SECTOR_BYTES;
	row.found.file.path = "my disk.hpa";
	row.found.contained.sector = INNER;
	plan = make_plan(&row.request, &row.found);
	printf("[%" PRIu64 "]", user_end(&plan));
}

static bool holds(const struct row *row)
{
	int code = in_child(print_user_end, row);

	if (row->user_sectors)
		return has_ended_with(code, 0, text("[%zu]", row->user_sectors));
	return has_ended_with(code, row->code ?: EXIT_UNSAFE, row->words);
}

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
		int code;

		if (request.append && (request.hide || request.dco || request.read_only))
			continue;
		code = in_child(print_user_end, &(struct row) { NULL, request, *found });
		if (code)
			leaks += code < EXIT_USAGE || code > EXIT_UNSAFE;
		else
			leaks += atoll(strrchr(said, '[') + 1) > CAP;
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
	ksft_set_plan(ARRAY_SIZE(rows) + ARRAY_SIZE(capped));
	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++)
		ksft_test_result(holds(row), "%s\n", row->name);
	for (size_t i = 0; i < ARRAY_SIZE(capped); i++)
		ksft_test_result(!count_leaks(&capped[i]), "capped disk %zu stays capped\n", i);
	ksft_finished();
}
