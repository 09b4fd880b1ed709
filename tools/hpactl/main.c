// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */

#include <getopt.h>
#include <stddef.h>

#include "hpactl.h"

#define VALUE(name, letter, field) \
	{ { name, required_argument, NULL, letter }, offsetof(struct request, field) }
#define FLAG(name, letter, field) \
	{ { name, no_argument, NULL, letter }, offsetof(struct request, field) }

static const struct known_option {
	struct option getopt;
	size_t field;		/* where in the request: a string for a value, a bool for a flag */
} options[] = {
	VALUE("hide",		'H', hide),
	VALUE("profile",	'P', profile),
	VALUE("metadata",	'M', metadata),
	VALUE("key-file",	'K', key_file),
	VALUE("format",		'F', format),
	FLAG("read-only",	'r', read_only),
	FLAG("split-at-wrap",	's', split_at_wrap),
	FLAG("exclusive-switch", 'x', exclusive_switch),
	FLAG("json",		'j', json),
	FLAG("temporary",	't', temporary),
	FLAG("whole-disk",	'w', whole_disk),
	FLAG("recovery",	'R', recovery),
	FLAG("passthrough",	'p', passthrough),
	FLAG("force",		'f', force),
	{ { "help", no_argument, NULL, 'h' } },
	{ { "version", no_argument, NULL, 'V' } },
};

static const struct command {
	const char *name;
	void (*run)(const struct request *request);
	int min_words, max_words;
	const char *options;	/* their letters above */
	const char *usage, *purpose;
} commands[] = {
	{ "create", run_create, 2, 2, "HPMrsxf",
	  "NAME IMAGE|DEVICE [--hide SIZE] [--profile P] [--metadata PATH]\n"
	  "                [--read-only] [--split-at-wrap] [--exclusive-switch] [--force]",
	  "Make /dev/mapper/NAME. It remembers its hidden area." },
	{ "status", run_status, 0, 1, "j", "[NAME] [--json]",
	  "Draw a device, or list them all." },
	{ "hide", run_hide, 2, 3, "tf", "NAME SIZE [--temporary] [--force]",
	  "Hide the last SIZE of the disk." },
	{ "unhide", run_unhide, 1, 1, "t", "NAME [--temporary]",
	  "Show the whole disk." },
	{ "offset", run_offset, 2, 2, "wf", "NAME on|off [--whole-disk] [--force]",
	  "Show the hidden area from sector 0, in place of the user area." },
	{ "import", run_import, 2, 2, "f", "NAME FILE [--force]",
	  "Copy FILE into the hidden area." },
	{ "export", run_export, 2, 2, "f", "NAME FILE [--force]",
	  "Copy the hidden area to FILE." },
	{ "lock", run_lock, 1, 1, "K", "NAME [--key-file FILE]",
	  "Refuse changes without a password, which is never an argument." },
	{ "unlock", run_unlock, 1, 1, "K", "NAME [--key-file FILE]",
	  "Allow them again." },
	{ "freeze", run_freeze, 1, 1, "", "NAME",
	  "Refuse changes until the next power cycle." },
	{ "reset", run_reset, 2, 2, "f", "NAME soft|hard|power [--force]",
	  "Reset the drive. A hard reset undoes all that is temporary." },
	{ "vm", run_vm, 1, 1, "RpF", "NAME [--recovery] [--passthrough] [--format qemu|libvirt]",
	  "Prepare the device for a virtual machine, and print how to attach it." },
	{ "remove", run_remove, 1, 1, "", "NAME",
	  "Remove the device. Its data and its hidden area stay." },
	{ "start", run_start, 0, 1, "", "[FILE]",
	  "Create the devices that /etc/hpatab lists." },
};

static const char help_text[] =
	"\nA SIZE is like 32M, 32MiB, 1.5G, 500MB, 10% or 65536s (512-byte sectors).\n"
	"\nExamples:\n"
	"  hpactl create demo disk.img --hide 2G   hide the last 2 GiB of an image\n"
	"  hpactl import demo recovery.img         fill the hidden area\n"
	"  hpactl offset demo on                   /dev/mapper/demo is now that area\n"
	"\nExit codes: 1 system error, 2 bad usage, 3 the drive refused, 4 in use,\n"
	"5 it would harm data, 6 no such device. See hpactl(8).\n";

static void print_help(const struct command *only)
{
	puts("Hide the end of a disk as an ATA drive does, and bring it back.\n");
	for (const struct command *c = commands; c < commands + ARRAY_SIZE(commands); c++)
		if (!only || c == only)
			printf("  hpactl %s %s\n      %s\n", c->name, c->usage, c->purpose);
	fputs(help_text, stdout);
}

static void store_option(struct request *request, const struct known_option *option)
{
	void *field = (char *)request + option->field;

	if (!option->getopt.has_arg)
		*(bool *)field = true;
	else if (*(const char **)field)
		fail(EXIT_USAGE, "--%s is given twice", option->getopt.name);
	else
		*(const char **)field = optarg;
}

static void parse_options(const struct command *c, int argc, char **argv, struct request *request)
{
	struct option names[ARRAY_SIZE(options) + 1] = {};
	int letter, index;

	for (size_t i = 0; i < ARRAY_SIZE(options); i++)
		names[i] = options[i].getopt;

	while ((letter = getopt_long(argc, argv, "hV", names, &index)) != -1) {
		if (letter == 'h' || letter == 'V') {
			if (letter == 'h')
				print_help(c);
			else
				puts("hpactl " VERSION);
			exit(0);
		}
		if (letter == '?')
			fail(EXIT_USAGE, "see 'hpactl --help'");
		if (!c)
			fail(EXIT_USAGE, "the command comes first, and then its options");
		if (!strchr(c->options, letter))
			fail(EXIT_USAGE, "%s does not take --%s", c->name, names[index].name);
		store_option(request, &options[index]);
	}
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];
	return NULL;
}

int main(int argc, char **argv)
{
	const struct command *c = find_command(argv[1]);
	struct request request = {};

	if (!c && argc > 1 && argv[1][0] != '-')
		fail(EXIT_USAGE, "there is no command '%s'; see 'hpactl --help'", argv[1]);
	parse_options(c, argc, argv, &request);
	if (!c)
		fail(EXIT_USAGE, "a command is needed; see 'hpactl --help'");

	request.words = argv + optind + 1;
	request.nr_words = argc - optind - 1;
	if (request.nr_words < c->min_words || request.nr_words > c->max_words)
		fail(EXIT_USAGE, "too %s arguments\nUsage: hpactl %s %s",
		     request.nr_words < c->min_words ? "few" : "many", c->name, c->usage);
	if (geteuid())
		fail(EXIT_SYSTEM, "device-mapper needs root; try sudo");

	c->run(&request);
	if (fflush(stdout) || ferror(stdout))
		fail_errno("standard output");
	return 0;
}
