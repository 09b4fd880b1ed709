// SPDX-License-Identifier: GPL-2.0-only
/* Reading options into a request, from the command line or from hpatab. */

#include <getopt.h>

#include "base/text.h"
#include "cli/option-table.h"
#include "cli/options.h"

/* What getopt_long() returns for the first row of the table */
#define FIRST_ROW 256

static const struct option general_options[] = {
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

/* @command is NULL for any. Return NULL if there is no such row. */
static const struct option_row *find_row(const char *name, size_t length, const char *command)
{
	for (const struct option_row *row = option_table; row->name; row++)
		if (strlen(row->name) == length && !strncmp(row->name, name, length) &&
		    (!command || is_taken_by(row, command)))
			return row;
	return NULL;
}

static struct option getopt_entry(const char *name)
{
	const struct option_row *row = find_row(name, strlen(name), NULL);

	return (struct option) { name, !!row->value, NULL, FIRST_ROW + (row - option_table) };
}

/* Every command knows every option, so that an abbreviation means the same everywhere. */
static struct option *getopt_table(void)
{
	size_t rows = 0;
	struct option *table;

	while (option_table[rows].name)
		rows++;
	table = resize(NULL, rows + ARRAY_SIZE(general_options), sizeof(*table));
	for (size_t i = 0; i < rows; i++)
		table[i] = getopt_entry(option_table[i].name);
	memcpy(table + rows, general_options, sizeof(general_options));
	return table;
}

static void append(struct list *list, const char *item)
{
	bool is_first = !list->items;

	list->items = resize(list->items, list->length + strlen(item) + sizeof(","), 1);
	list->length += sprintf(list->items + list->length, "%s%s", is_first ? "" : ",", item);
}

/* Return whether this has replaced an earlier value. */
static bool store(struct request *request, const struct option_row *row, const char *value)
{
	void *field = (char *)request + row->field;
	bool replaces = row->kind == VALUE_OPTION && *(const char **)field;

	if (row->kind == FLAG_OPTION)
		*(bool *)field = true;
	else if (row->kind == VALUE_OPTION)
		*(const char **)field = value;
	else
		append(field, value);
	return replaces;
}

/* @command may be NULL. Return 'h' for --help, 'V' for --version, or 0. */
int parse_options(struct request *request, const char *command, int argc, char **argv)
{
	const struct option *table = getopt_table();
	int found;

	while ((found = getopt_long(argc, argv, "hV", table, NULL)) != -1) {
		const struct option_row *row;
		const char *name;

		if (found == 'h' || found == 'V')
			return found;
		if (found == '?')
			fail(EXIT_USAGE, "see 'hpactl --help'");
		if (!command)
			fail(EXIT_USAGE, "the command comes first, and then its options");

		name = option_table[found - FIRST_ROW].name;
		row = find_row(name, strlen(name), command);
		if (!row)
			fail(EXIT_USAGE, "%s does not take --%s", command, name);
		if (store(request, row, optarg))
			fail(EXIT_USAGE, "--%s is given twice", name);
	}
	return 0;
}

/* The reverse of parse_options(), for a shell. Each word follows a space. */
const char *spell_options(const struct request *request, const char *command)
{
	const char *words = "";

	for (const struct option_row *row = option_table; row->name; row++) {
		const void *field = (const char *)request + row->field;
		const char *value = NULL;

		if (!is_taken_by(row, command))
			continue;
		if (row->kind == VALUE_OPTION)
			value = *(const char * const *)field;
		else if (row->kind == LIST_OPTION)
			value = ((const struct list *)field)->items;
		else if (*(const bool *)field)
			words = text("%s --%s", words, row->name);
		if (value)
			words = text("%s --%s %s", words, row->name, shell_word(value));
	}
	return words;
}

/* Take NAME or NAME=VALUE. Return false if hpatab has no such option. */
bool set_hpatab_option(struct request *request, const char *word)
{
	size_t length = strcspn(word, "=");
	const struct option_row *row = find_row(word, length, "hpatab");

	if (!row || !row->value != !word[length])
		return false;
	store(request, row, row->value ? word + length + 1 : NULL);
	return true;
}
