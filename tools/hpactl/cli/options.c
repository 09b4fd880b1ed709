// SPDX-License-Identifier: GPL-2.0-only
/* The options, as the command line and hpatab give them. */

#include <getopt.h>
#include <stddef.h>

#include "hpactl.h"

#define VALUE(name, letter, field) \
	{ { name, required_argument, NULL, letter }, offsetof(struct request, field) }
#define LIST(name, letter, field) \
	{ { name, required_argument, NULL, letter }, offsetof(struct request, field), true }
#define FLAG(name, letter, field) \
	{ { name, no_argument, NULL, letter }, offsetof(struct request, field) }

static const struct known_option {
	struct option getopt;
	size_t field;		/* where in the request: a string for a value, a bool for a flag */
	bool is_list;		/* a second value is added to the first */
} options[] = {
	VALUE("hide",		'H', hide),
	VALUE("visible",	'v', visible),
	VALUE("profile",	'P', profile),
	VALUE("metadata",	'M', metadata),
	VALUE("key-file",	'K', key_file),
	VALUE("format",		'F', format),
	VALUE("sector-size",	'S', sector_size),
	VALUE("dco",		'D', dco),
	VALUE("junit",		'J', junit),
	VALUE("timeout",	'T', timeout),
	LIST("case",		'C', cases),
	LIST("features",	'E', features),
	LIST("quirks",		'Q', quirks),
	FLAG("read-only",	'r', read_only),
	FLAG("split-at-wrap",	's', split_at_wrap),
	FLAG("exclusive-switch", 'x', exclusive_switch),
	FLAG("self-contained",	'c', self_contained),
	FLAG("partitions",	'n', partitions),
	FLAG("sata",		'a', sata),
	FLAG("json",		'j', json),
	FLAG("temporary",	't', temporary),
	FLAG("whole-disk",	'w', whole_disk),
	FLAG("recovery",	'R', recovery),
	FLAG("passthrough",	'p', passthrough),
	FLAG("imager",		'i', imager),
	FLAG("keep",		'k', keep),
	FLAG("list",		'l', list),
	FLAG("force",		'f', force),
	{ { "help", no_argument, NULL, 'h' } },
	{ { "version", no_argument, NULL, 'V' } },
};

/* Abbreviations that scripts may use, and that getopt_long() would find ambiguous */
static const struct option abbreviations[] = {
	{ "s", no_argument, NULL, 's' },
	{ "pa", no_argument, NULL, 'p' },
	{ "v", no_argument, NULL, 'V' },
	{ "j", no_argument, NULL, 'j' },
	{ "t", no_argument, NULL, 't' },
	{ "k", required_argument, NULL, 'K' },
	{ "ke", required_argument, NULL, 'K' },
	{}
};

/* Return the value that this has replaced. */
static const char *store(struct request *request, const struct known_option *option,
			 const char *value)
{
	void *field = (char *)request + option->field;
	const char *old = option->getopt.has_arg ? *(const char **)field : NULL;

	if (old && option->is_list) {
		value = text("%s,%s", old, value);
		old = NULL;
	}
	if (option->getopt.has_arg)
		*(const char **)field = value;
	else
		*(bool *)field = true;
	return old;
}

/* @command may be NULL. Return 'h' for --help, 'V' for --version, or 0. */
int parse_options(struct request *request, const char *command, const char *letters, int argc,
		  char **argv)
{
	struct option names[ARRAY_SIZE(options) + ARRAY_SIZE(abbreviations)];
	int letter;

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		names[i] = options[i].getopt;
	memcpy(names + ARRAY_SIZE(options), abbreviations, sizeof(abbreviations));

	while ((letter = getopt_long(argc, argv, "hV", names, NULL)) != -1) {
		const struct known_option *option = options;

		if (letter == 'h' || letter == 'V')
			return letter;
		if (letter == '?')
			fail(EXIT_USAGE, "see 'hpactl --help'");
		if (!command)
			fail(EXIT_USAGE, "the command comes first, and then its options");

		while (option->getopt.val != letter)
			option++;
		if (!strchr(letters, letter))
			fail(EXIT_USAGE, "%s does not take --%s", command, option->getopt.name);
		if (store(request, option, optarg))
			fail(EXIT_USAGE, "--%s is given twice", option->getopt.name);
	}
	return 0;
}

/* Take NAME or NAME=VALUE, if that is one of the options with these @letters. */
bool set_option(struct request *request, const char *letters, const char *word)
{
	for (const struct known_option *o = options; o < options + ARRAY_SIZE(options); o++) {
		const char *name = o->getopt.name;
		bool matches = o->getopt.has_arg ? starts_with(word, text("%s=", name)) :
						   !strcmp(word, name);

		if (!matches || !strchr(letters, o->getopt.val))
			continue;
		store(request, o, word + strlen(name) + o->getopt.has_arg);
		return true;
	}
	return false;
}
