// SPDX-License-Identifier: GPL-2.0-only
/*
 * hpactl's note, which the kernel stores with a drive's state as one word.
 * Documentation/formats.rst has the format.
 */

#include <stddef.h>

#include "base/text.h"
#include "state/note.h"

static const struct field {
	const char *key;
	size_t offset;
} fields[] = {
	{ "start:", offsetof(struct note, system_start) },
	{ "system:", offsetof(struct note, system_bytes) },
	{ "unfinished:", offsetof(struct note, unfinished) },
	{ "end:", offsetof(struct note, accepted_end) },
	{ "cap:", offsetof(struct note, accepted_cap) },
};

static uint64_t *value_in(struct note *note, const struct field *field)
{
	return (uint64_t *)((char *)note + field->offset);
}

struct note parse_note(const char *word)
{
	char *copy = text("%s", word), *rest = copy, *item;
	struct note note = {};

	while ((item = strsep(&rest, ",")))
		for (const struct field *f = fields; f < fields + ARRAY_SIZE(fields); f++)
			if (starts_with(item, f->key))
				*value_in(&note, f) = strtoull(item + strlen(f->key), NULL, 10);
	free(copy);
	return note;
}

const char *format_note(struct note note)
{
	const char *word = "";

	for (const struct field *f = fields; f < fields + ARRAY_SIZE(fields); f++)
		if (*value_in(&note, f))
			word = text("%s,%s%" PRIu64, word, f->key, *value_in(&note, f));
	return *word ? word + 1 : "none";
}
