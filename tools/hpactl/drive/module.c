// SPDX-License-Identifier: GPL-2.0-only
/* The version of the loaded module. hpactl works only with the one that it was shipped with. */

#include "base/program.h"
#include "base/text.h"
#include "drive/module.h"

#define VERSION_FILE "/sys/module/dm_hpa_offset/version"

/* The kernel would do so by itself, but only once a table is loaded. */
void load_module(void)
{
	if (access(VERSION_FILE, F_OK))
		wait_for(start_program((const char *[]) { "modprobe", "-q", "dm-hpa-offset", NULL },
				       -1, -1, -1, false));
}

/* What to say of it, or NULL if it is ours or none is loaded */
static const char *other_module(void)
{
	FILE *file = fopen(VERSION_FILE, "re");
	char version[32];
	bool is_other;

	if (!file)
		return NULL;
	is_other = fscanf(file, "%31s", version) == 1 && strcmp(version, VERSION);
	fclose(file);
	if (!is_other)
		return NULL;
	return text("this is version " VERSION ", and the module that is loaded is version %s.\n"
		    "Only status, remove and stop work with it. To load the installed module,\n"
		    "reboot. Or remove every drive, and run\n"
		    "'modprobe -r sata_hpa_offset dm_hpa_offset'", version);
}

void require_own_module(void)
{
	const char *words = other_module();

	if (words)
		fail(EXIT_SYSTEM, "%s", words);
}

void warn_of_other_module(void)
{
	const char *words = other_module();

	if (words)
		warnx("%s", words);
}
