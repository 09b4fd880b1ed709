// SPDX-License-Identifier: GPL-2.0-only
/* Changing where a drive ends, by its cap or its overlay. */

#include "base/sysfs.h"
#include "base/text.h"
#include "drive/area.h"
#include "drive/backing.h"
#include "drive/cap.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/refusal.h"
#include "drive/stacked.h"
#include "drive/users.h"
#include "image/disk.h"
#include "image/gpt.h"
#include "image/layout.h"
#include "image/search.h"
#include "state/contained.h"
#include "state/state-file.h"

/* The size has changed, and from @old_sectors on the disk was hidden. */
void move_gpt(const struct drive *drive, uint64_t old_sectors)
{
	struct disk disk;

	/* What a reset will hide again is still the hidden area. */
	if (drive->max_sectors > drive->nv_max_sectors)
		return;
	disk = open_drive(drive, O_RDWR);
	move_backup_gpt(&disk, old_sectors);
	close(disk.fd);
}

/* Whether the hidden area holds anything. What cannot be read may. */
static bool hides_data(const struct drive *drive)
{
	unsigned int failures = failed_reads();
	uint64_t start, end;
	struct disk disk;
	bool found;

	if (hidden_start(drive) == drive->native_sectors)
		return false;
	disk = view_backing(drive, &start);
	disk.lenient = true;
	end = start + drive->native_sectors;
	found = first_data(&disk, start + hidden_start(drive), end, true) < end;
	end_view(&disk);
	return found || failed_reads() != failures;
}

/* Nothing is copied, so what was imported would no longer start where the hidden area does. */
static _Noreturn void refuse_crossing(const struct drive *drive, uint64_t sectors)
{
	uint64_t boundary = hidden_start(drive);

	fail(EXIT_UNSAFE, "the hidden area of %s holds data from sector %" PRIu64 ", and data\n"
	     "does not move with the cap. %s.\nAdd --force to move the cap all the same",
	     public_name(drive->name), boundary,
	     sectors > boundary ? "Its start would be in the user area" :
				  "It would no longer be at the start of the area");
}

/* Record that a permanent cap cuts the disk's contents on purpose, or create would refuse it. */
static void accept_cut(struct drive *drive)
{
	struct note note = drive->note;
	uint64_t start;
	struct disk disk = view_backing(drive, &start);

	disk.lenient = true;
	note.accepted_end = layout_end(&disk);
	end_view(&disk);
	if (!start && note.accepted_end > drive->nv_max_sectors)
		store_note_if_possible(drive, note);
}

/* What a cap at @sectors would cut, which takes @force; or NULL */
static const char *check_cut(const struct disk *mapped, uint64_t sectors, bool force)
{
	const char *cut = find_cut(mapped, sectors);

	if (cut && !force)
		fail(EXIT_UNSAFE, "a cap at sector %" PRIu64 " would cut %s.\n"
		     "Shrink that first, hide less, or add --force. An image can grow instead:\n"
		     "'hpactl create --append SIZE' hides only the space that it adds",
		     sectors, cut);
	return cut;
}

/* Make the user area end at @sectors. */
void hide_from(struct drive *drive, uint64_t sectors, bool permanent, bool force)
{
	uint64_t old_sectors = drive->max_sectors, hidden_from = drive->nv_max_sectors;
	uint64_t boundary = hidden_start(drive);
	bool temporary = !permanent && hidden_from == boundary;
	const char *cut = NULL;
	struct disk mapped;

	/* Sizes mean something else there, and reading a suspended device would hang. */
	if (drive->offset)
		fail(EXIT_REFUSED, "%s is in offset mode; run 'hpactl offset %s off' first",
		     drive->name, drive->name);
	require_open(drive);

	if (!force)
		require_none_behind(drive, "stop that first, or add --force");
	if (sectors != old_sectors && !force)
		require_sata_unused(drive, WOULD_REPLUG);

	mapped = open_drive(drive, O_RDONLY);
	lock_boundary(&mapped, false);
	if (sectors < old_sectors || (permanent && sectors < hidden_from))
		cut = check_cut(&mapped, sectors, force);

	/* A lower temporary cap leaves a permanent area as it is, and unhide means to show it. */
	if (!force && sectors != drive->native_sectors &&
	    (temporary ? sectors > boundary : sectors != boundary) && hides_data(drive))
		refuse_crossing(drive, sectors);

	set_max(drive, sectors, permanent);
	close(mapped.fd);
	keep_state_file();
	keep_end();
	if (cut && permanent)
		accept_cut(drive);
	if (cut)
		warnx("the cap cuts %s", cut);
	else if (!drive->read_only)
		move_gpt(drive, MIN(old_sectors, hidden_from));
}

/*
 * Make a new device end at @sectors, with an overlay. Its user area is about to end at
 * @user_sectors, and nothing is stored unless that is possible too.
 */
void set_overlay(struct drive *drive, uint64_t sectors, uint64_t user_sectors, bool force)
{
	uint64_t old_sectors = drive->native_sectors;
	struct disk mapped;
	const char *cut;

	require_open(drive);
	mapped = open_drive(drive, O_RDONLY);
	cut = user_sectors < old_sectors ? check_cut(&mapped, user_sectors, force) : NULL;
	close(mapped.fd);

	if (old_sectors < drive->medium_sectors)
		command(drive, "dco_restore");
	command(drive, text("dco_set %" PRIu64, sectors / drive->block_sectors - 1));
	keep_state_file();
	keep_end();

	if (user_sectors < sectors)
		return;
	if (cut) {
		accept_cut(drive);
		warnx("the overlay cuts %s", cut);
	} else if (!drive->read_only) {
		move_gpt(drive, old_sectors);
	}
}
