// SPDX-License-Identifier: GPL-2.0-only
/* Sizes as people type them, and where each puts the end of the user area. */

#include "child.h"
#include "cli/size.h"

/* 10 GiB */
#define SECTORS	20971520

static const struct row {
	uint64_t (*end_for)(const char *size, uint64_t native_sectors, unsigned int block_sectors);
	const char *size;
	size_t hidden_sectors;
	const char *refusal;
	unsigned int block_sectors;
} rows[] = {
	{ boundary_for, "32M", 65536 },
	{ boundary_for, "32m", 65536 },
	{ boundary_for, "32MiB", 65536 },
	{ boundary_for, "32 MiB", 65536 },
	{ boundary_for, "1.5G", 3145728 },
	{ boundary_for, "500MB", 976896 },
	{ boundary_for, "10%", 2097152 },
	{ boundary_for, "65537s", 65537 },
	{ boundary_for, "1k", 2048 },
	{ boundary_for, "32", .refusal = "ambiguous" },
	{ boundary_for, "1,5G", .refusal = "ambiguous" },
	{ boundary_for, "32Mb", .refusal = "ambiguous" },
	{ boundary_for, "32X", .refusal = "unknown unit" },
	{ boundary_for, "M", .refusal = "a number" },
	{ boundary_for, "1.5s", .refusal = "whole number" },
	{ boundary_for, "4s", .refusal = "4096-byte blocks", .block_sectors = 8 },
	{ boundary_for, "0M", .refusal = "hides nothing" },
	{ boundary_for, "100%", .refusal = "no user area" },
	{ boundary_for, "99999999P", .refusal = "too large" },
	{ visible_for, "100%", 0 },
	{ visible_for, "1000B", SECTORS - 1 },
	{ visible_for, "5000B", SECTORS - 8, .block_sectors = 8 },
	{ visible_for, "0s", .refusal = "no user area" },
	{ visible_for, "20971521s", .refusal = "more than the disk has" },
};

static void print_hidden(const void *argument)
{
	const struct row *row = argument;

	printf("[%" PRIu64 "]",
	       SECTORS - row->end_for(row->size, SECTORS, row->block_sectors ?: 1));
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(rows));
	for (const struct row *row = rows; row < rows + ARRAY_SIZE(rows); row++) {
		const char *words = row->refusal ?: text("[%zu]", row->hidden_sectors);
		int code = in_child(print_hidden, row);

		ksft_test_result(has_ended_with(code, row->refusal ? EXIT_USAGE : 0, words),
				 "--%s '%s'\n", row->end_for == visible_for ? "visible" : "hide",
				 row->size);
	}
	ksft_finished();
}
