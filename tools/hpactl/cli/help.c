// SPDX-License-Identifier: GPL-2.0-only
/* The help. completion.bash reads the options and their values from it. */

#include "base/text.h"
#include "cli/help.h"
#include "cli/option-table.h"

#define LINE_WIDTH	80
#define INDENT		"        "

static char *spelling(const struct option_row *row)
{
	return row->value ? text("--%s %s", row->name, row->value) : text("--%s", row->name);
}

/* Add a space and @words to @lines, on a new line if they do not fit. */
static char *add_words(const char *lines, const char *words)
{
	const char *last_line = strrchr(lines, '\n') ?: lines;
	bool fits = strlen(last_line) + strlen(words) + strlen("Usage:  ") <= LINE_WIDTH;

	return text("%s%s%s", lines, fits ? " " : "\n" INDENT, words);
}

char *usage_of(const char *command, const char *arguments)
{
	char *usage = text("hpactl %s", command);
	/* No option can follow this. */
	const char *rest = strstr(arguments, "-- ");

	if (!rest)
		usage = add_words(usage, arguments);
	else if (rest > arguments)
		usage = add_words(usage, text("%.*s", (int)(rest - arguments - 1), arguments));
	for (const struct option_row *row = option_table; row->name; row++)
		if (is_taken_by(row, command))
			usage = add_words(usage, text("[%s]", spelling(row)));
	return rest ? add_words(usage, rest) : usage;
}

void print_options(const char *command)
{
	const char *heading = "\nOptions:\n";

	for (const struct option_row *row = option_table; row->name; row++) {
		if (!is_taken_by(row, command))
			continue;
		printf("%s  %s\n      %s\n", heading, spelling(row), row->purpose);
		if (row->choices)
			printf("      Values: %s\n", replace(row->choices(), ',', ", "));
		heading = "";
	}
}

void print_general_help(void)
{
	fputs("\nA SIZE is like 32M, 32MiB, 1.5G, 500MB, 10% or 65536s (512-byte sectors).\n"
	      "\nExamples:\n"
	      "  hpactl create demo disk.img --hide 2G   hide the last 2 GiB of an image\n"
	      "  hpactl import demo recovery.img         fill the hidden area\n"
	      "  hpactl offset demo on                   /dev/mapper/demo is now that area\n"
	      "  hpactl create app disk.img --append 4G  add a hidden area to a system\n"
	      "  hpactl save app                         keep its factory state there\n"
	      "  hpactl boot app -- qemu-system-x86_64   run it, with a menu that restores\n"
	      "  hpactl audit -- shred -n 0 -z {}        see what shred leaves behind\n"
	      "  hpactl create --help                    explain the options of one command\n"
	      "\nExit codes: 1 system error, 2 bad usage, 3 the drive refused, 4 in use,\n"
	      "5 it would harm data, 6 no such device, 7 the audit found a fault. See hpactl(8).\n",
	      stdout);
}
