// SPDX-License-Identifier: GPL-2.0-only
/* hide and unhide. */

#include "hpactl.h"

/* Whether the hidden area holds anything, as far as a short search shows */
static bool hides_data(const struct drive *drive)
{
	uint64_t start, end;
	struct disk disk;
	bool found;

	if (hidden_start(drive) == drive->native_sectors ||
	    access(node_of(backing_number(drive)), R_OK))
		return false;
	disk = open_backing(drive, O_RDONLY, &start);
	disk.lenient = true;
	end = start + drive->native_sectors;

	/* The drive's writes pass this device's cache by. */
	posix_fadvise(disk.fd, 0, 0, POSIX_FADV_DONTNEED);
	found = first_data(&disk, start + hidden_start(drive), end) < end;
	posix_fadvise(disk.fd, 0, 0, POSIX_FADV_DONTNEED);
	close(disk.fd);
	return found;
}

/* Nothing is copied, so what was imported no longer starts where the hidden area does. */
static void warn_of_crossing(const struct drive *drive, uint64_t boundary, bool temporary)
{
	warnx("the hidden area held imported or other data from sector %" PRIu64 ".\n"
	      "That has not moved, so %s.\nTo undo this, run 'hpactl reset %s %s'%s", boundary,
	      drive->max_sectors > boundary ? "its start is now in the user area" :
					      "it is no longer at the start of the area",
	      drive->name, drive->extras & HPA_HAS_AMAC ? "power" : "hard",
	      temporary ? "" : text(" and 'hpactl hide %s --visible %" PRIu64 "s'", drive->name,
				    boundary));
}

/* What a cap at @sectors would cut, which takes @force; or NULL */
const char *check_cut(const struct disk *mapped, uint64_t sectors, bool force)
{
	const char *cut = find_cut(mapped, sectors, false);

	if (cut && !force)
		fail(EXIT_UNSAFE, "a cap at sector %" PRIu64 " would cut %s.\n"
		     "Shrink that first, hide less, or add --force", sectors, cut);
	return cut;
}

/* Make the user area end at @sectors. */
void hide_from(struct drive *drive, uint64_t sectors, const struct request *request)
{
	uint64_t old_sectors = drive->max_sectors, hidden_from = drive->nv_max_sectors;
	uint64_t boundary = hidden_start(drive);
	bool temporary = request->temporary && hidden_from == boundary, crosses;
	const char *cut = NULL;
	struct disk mapped;

	/* Sizes mean something else there, and reading a suspended device would hang. */
	if (drive->offset)
		fail(EXIT_REFUSED, "%s is in offset mode; run 'hpactl offset %s off' first",
		     drive->name, drive->name);
	require_open(drive);

	if (sectors != old_sectors && !request->force)
		require_sata_unused(drive, WOULD_REPLUG);

	mapped = open_drive(drive, O_RDONLY);
	lock_boundary(&mapped, false);
	if (sectors < old_sectors || (!request->temporary && sectors < hidden_from))
		cut = check_cut(&mapped, sectors, request->force);

	/* A lower temporary cap leaves a permanent area as it is, and unhide means to show it. */
	crosses = sectors != drive->native_sectors &&
		  (temporary ? sectors > boundary : sectors != boundary) && hides_data(drive);

	set_max(drive, sectors, !request->temporary);
	close(mapped.fd);
	keep_state_file();
	keep_end();
	if (crosses)
		warn_of_crossing(drive, boundary, temporary);
	if (cut)
		warnx("the cap cuts %s", cut);
	else if (!drive->read_only)
		move_gpt(drive, MIN(old_sectors, hidden_from));
}

void run_hide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);
	const char *size = request->words[1];
	uint64_t sectors;

	/* "32 MiB", without the quotes */
	if (request->nr_words > 2)
		size = text("%s %s", size, request->words[2]);
	if (request->visible)
		sectors = visible_for(request->visible, drive.native_sectors, drive.block_sectors);
	else
		sectors = boundary_for(size, drive.native_sectors, drive.block_sectors);
	hide_from(&drive, sectors, request);
	follow_view(&drive);
	print_summary(&drive);
}

void run_unhide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	hide_from(&drive, drive.native_sectors, request);
	follow_view(&drive);
	print_summary(&drive);
}
