// SPDX-License-Identifier: GPL-2.0-only
/* hide and unhide. */

#include "hpactl.h"

/* Make the user area end at @sectors. */
void hide_from(struct drive *drive, uint64_t sectors, const struct request *request)
{
	uint64_t old_sectors = drive->max_sectors, hidden_from = drive->nv_max_sectors;
	const char *cut = NULL;

	/* Sizes mean something else there, and reading a suspended device would hang. */
	if (drive->offset)
		fail(EXIT_REFUSED, "%s is in offset mode; run 'hpactl offset %s off' first",
		     drive->name, drive->name);
	if (drive->suspended)
		command(drive, "read_native_max");

	if (sectors < old_sectors || (!request->temporary && sectors < hidden_from))
		cut = find_cut(drive, sectors);
	if (cut && !request->force)
		fail(EXIT_UNSAFE, "a cap at sector %" PRIu64 " would cut %s.\n"
		     "Shrink that first, hide less, or add --force", sectors, cut);

	set_max(drive, sectors, !request->temporary);
	keep_state_file();
	if (cut)
		warnx("the cap cuts %s", cut);
	else if (!drive->read_only)
		move_gpt(drive, MIN(old_sectors, hidden_from));
}

void run_hide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);
	const char *size = request->words[1];

	/* "32 MiB", without the quotes */
	if (request->nr_words > 2)
		size = text("%s %s", size, request->words[2]);
	hide_from(&drive, boundary_for(size, drive.native_sectors, drive.block_sectors), request);
	print_summary(&drive);
}

void run_unhide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	hide_from(&drive, drive.native_sectors, request);
	print_summary(&drive);
}
