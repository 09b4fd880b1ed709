/* SPDX-License-Identifier: GPL-2.0-only */
/* What the audit's files share. */
#ifndef AUDIT_H
#define AUDIT_H

#include "hpactl.h"

#define MAP_WIDTH	24
#define MAX_CASES	32

/* In their order on the medium */
enum area_kind { USER_AREA, HPA_AREA, DCO_AREA, NR_AREAS };

/* cases.c */
struct audit_case {
	const char *name, *what;
	uint64_t sectors[NR_AREAS];
	const char *options;	/* for the table, each after a space */
	const char *message;	/* to send before the tool starts, or NULL */
	unsigned int block_sectors;
};

void list_cases(void);
const struct audit_case **choose_cases(const char *names);
uint64_t area_end(const struct audit_case *c, enum area_kind area);

#define medium_sectors(c) area_end(c, DCO_AREA)

/* stamps.c. Bad sectors are those that have survived a wiper, or that an imager has missed. */
struct tally {
	uint64_t stamped[NR_AREAS], bad[NR_AREAS];
	uint64_t misplaced[NR_AREAS];	/* the bad ones that hold the stamp of another */
	char map[MAP_WIDTH + 1];
};

void stamp(const struct audit_case *c, const struct disk *image);
struct tally find_survivors(const struct audit_case *c, const struct disk *image);
struct tally find_missing(const struct audit_case *c, const struct disk *image);
void drop_unstamped(const struct audit_case *c, const char *path);
uint64_t sum(const uint64_t by_area[NR_AREAS]);

/* scratch.c. One drive at a time. */
struct scratch {
	struct disk image;
	struct drive drive;
	const char *disk;		/* its /dev/sdX */
	const char *out, *log;		/* for the tool to write */
};

const char *make_scratch_directory(bool keep);
struct scratch *make_scratch(const struct audit_case *c);
void trim_scratch(void);
bool scratch_is_erasing(void);
void remove_scratch_drive(void);
void remove_scratch_files(void);

/* tool.c */
void check_command(const struct request *request);
void start_tool(const struct request *request, const struct scratch *scratch);
bool tool_is_running(void);
int end_tool(void);

/* verdict.c */
struct result {
	const struct audit_case *of;
	bool imager;
	int exit_code;			/* 128 and the signal if it was killed */
	bool timed_out;
	bool traced, asked_native, asked_overlay;
	struct tally tally;
	uint64_t changed_sectors;	/* of an imager's source */
	const char *changed_state;	/* what of it, or NULL */
	const char *output;		/* the end of it, in ASCII */
	double seconds, tool_seconds;
};

bool has_passed(const struct result *result);
size_t count_passed(const struct result *results, size_t count);
const char *verdict(const struct result *result);
const char *questions(const struct result *result);
const char *conclusion(const struct result *results, size_t count);

/* report.c */
void print_heading(bool imager);
void print_row(const struct result *result);
void print_ending(const struct result *results, size_t count);
void print_results(const struct result *results, size_t count, const char *kept);
void write_junit(FILE *file, const struct result *results, size_t count);

#endif
