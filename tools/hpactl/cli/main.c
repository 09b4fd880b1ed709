// SPDX-License-Identifier: GPL-2.0-only
/* The command line. */

#include "base/file.h"
#include "cli/help.h"
#include "cli/options.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/module.h"

static const struct command {
	const char *name;
	void (*run)(const struct request *request);
	int min_words, max_words;
	const char *arguments, *purpose;
} commands[] = {
	{ "create", run_create, 2, 2, "NAME IMAGE|DEVICE",
	  "Make /dev/mapper/NAME. It remembers its hidden area." },
	{ "status", run_status, 0, 1, "[NAME]",
	  "Draw a device, or list them all." },
	{ "hide", run_hide, 2, 3, "NAME SIZE",
	  "Hide the last SIZE of the disk, or with --visible all but the first SIZE." },
	{ "unhide", run_unhide, 1, 1, "NAME",
	  "Show the whole disk." },
	{ "offset", run_offset, 2, 2, "NAME on|off",
	  "Show the hidden area from sector 0, in place of the user area." },
	{ "import", run_import, 2, 2, "NAME FILE|-",
	  "Copy FILE, or standard input, into the hidden area or another." },
	{ "export", run_export, 2, 2, "NAME FILE|-",
	  "Copy the hidden area, or another, to FILE, or standard output." },
	{ "save", run_save, 1, 1, "NAME",
	  "Keep a compressed copy of the user area in the hidden area." },
	{ "restore", run_restore, 1, 1, "NAME",
	  "Replace the user area with the saved copy." },
	{ "check", run_check, 1, 1, "NAME",
	  "Read the whole saved copy, and tell whether it is damaged." },
	{ "lock", run_lock, 1, 1, "NAME",
	  "Refuse changes without a password, which is never an argument." },
	{ "unlock", run_unlock, 1, 1, "NAME",
	  "Allow changes again, or open a drive that ATA Security has locked." },
	{ "freeze", run_freeze, 1, 1, "NAME",
	  "Refuse changes, passwords and erases until the next power cycle." },
	{ "reset", run_reset, 2, 2, "NAME soft|hard|power",
	  "Reset the drive. A hard reset undoes all that is temporary." },
	{ "attach", run_attach, 1, 1, "NAME",
	  "Plug the drive into a SATA port, and print its disk, such as /dev/sdb." },
	{ "detach", run_detach, 1, 1, "NAME",
	  "Unplug the drive from its SATA port." },
	{ "vm", run_vm, 1, 1, "NAME",
	  "Prepare the device for a virtual machine, and print how to attach it." },
	{ "boot", run_boot, 2, INT_MAX, "NAME -- QEMU ARG...",
	  "Run a virtual machine whose menu can start the hidden system, or restore." },
	{ "trace", run_trace, 1, 1, "NAME",
	  "Print each ATA command that the drive gets, and its result." },
	{ "audit", run_audit, 1, INT_MAX, "-- COMMAND ARG... {} [{out}]",
	  "Run a wiper or an imager on scratch disks, and tell what it has missed." },
	{ "remove", run_remove, 1, 1, "NAME",
	  "Remove the device. Its data and its hidden area stay." },
	{ "start", run_start, 0, 1, "[FILE]",
	  "Create the devices that /etc/hpatab lists." },
	{ "stop", run_stop, 0, 1, "[FILE]",
	  "Remove the devices that /etc/hpatab lists." },
};

static void print_help(const struct command *only)
{
	puts("Hide the end of a disk as an ATA drive does, and bring it back.\n");
	for (const struct command *c = commands; c < commands + ARRAY_SIZE(commands); c++)
		if (!only || c == only)
			printf("  %s\n      %s\n", usage_of(c->name, c->arguments), c->purpose);
	if (only)
		print_options(only->name);
	print_general_help();
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];
	return NULL;
}

static void check_module(const struct command *c)
{
	if (c->run == run_create || c->run == run_start || c->run == run_audit)
		load_module();
	if (c->run == run_status)
		warn_of_other_module();
	else if (c->run != run_remove && c->run != run_stop)
		require_own_module();
}

int main(int argc, char **argv)
{
	const struct command *c = find_command(argv[1]);
	struct request request = {};
	int asked, given;

	if (!c && argc > 1 && argv[1][0] != '-')
		fail(EXIT_USAGE, "there is no command '%s'; see 'hpactl --help'", argv[1]);
	asked = parse_options(&request, c ? c->name : NULL, argc, argv);
	if (asked == 'h')
		print_help(c);
	if (asked == 'V')
		puts("hpactl " VERSION);
	if (asked)
		return 0;
	if (!c)
		fail(EXIT_USAGE, "a command is needed; see 'hpactl --help'");

	request.words = argv + optind + 1;
	request.nr_words = argc - optind - 1;
	/* For hide, --visible stands in for the size; for audit, --list or --boot for the tool. */
	given = request.nr_words + (c->run == run_hide && request.visible) +
		(request.list || request.boot);
	if (given < c->min_words || given > c->max_words)
		fail(EXIT_USAGE, "too %s arguments\nUsage: %s",
		     given < c->min_words ? "few" : "many", usage_of(c->name, c->arguments));
	if (request.visible && (request.hide || (c->run == run_hide && request.nr_words > 1)))
		fail(EXIT_USAGE, "give the size to hide or --visible, not both");
	if (geteuid() && !request.list)
		fail(EXIT_SYSTEM, "device-mapper needs root; try sudo");
	if (!request.list)
		check_module(c);

	c->run(&request);
	flush_output();
	leave(0);
}
