// SPDX-License-Identifier: GPL-2.0-only
/*
 * What an import does to the contents of an area: it records how far it has written, and keeps
 * the saved copy's record true.
 */

#include "drive/area-io.h"
#include "drive/command.h"
#include "saved/overwrite.h"
#include "saved/pack.h"
#include "saved/room.h"

static struct copy copy;	/* the one that is in place, if any */
static off_t old_system_bytes;

static struct copy copy_in(const struct area *area)
{
	struct copy found = area->kind == HPA_AREA ? read_record(area) : (struct copy) {};

	return is_in_place(area, &found) ? found : (struct copy) {};
}

/* A recorded system counts whole, since its first @bytes may be blank. */
void require_blank(const struct area *area, off_t bytes)
{
	off_t end = MAX(bytes, area->kind == HPA_AREA ? system_bytes(&area->drive) : 0);
	off_t at = find_data(area, 0, end);
	struct copy found = copy_in(area);

	if (found.state == WHOLE_COPY && bytes > found.offset)
		fail(EXIT_UNSAFE, "the import %s overwrite the saved copy of %s.\n"
		     "Add --force, and run 'hpactl save' again afterwards",
		     bytes < area->bytes ? "would" : "could", area->drive.name);
	if (at < end)
		fail(EXIT_UNSAFE, "%s of %s holds data, at its sector %jd.\n"
		     "Add --force to overwrite that", area->what, area->drive.name,
		     (intmax_t)at / SECTOR_BYTES);
}

static void record(struct area *area, bool is_unfinished, off_t system)
{
	struct note note = area->drive.note;

	if (area->kind == USER_AREA) {
		note.unfinished |= USER_IMPORT_UNFINISHED;
		/* An import of less than the whole area may leave a part of a mixture. */
		if (!is_unfinished)
			note.unfinished &= system < area->bytes ? ~USER_IMPORT_UNFINISHED :
								  ~USER_AREA_UNFINISHED;
	} else if (area->kind == HPA_AREA) {
		note.unfinished &= ~HIDDEN_IMPORT_UNFINISHED;
		note.unfinished |= is_unfinished ? HIDDEN_IMPORT_UNFINISHED : 0;
		note.system_start = hidden_start(&area->drive);
		note.system_bytes = system;
	}
	store_note_if_possible(&area->drive, note);
}

void begin_import(struct area *area)
{
	copy = copy_in(area);
	old_system_bytes = area->kind == HPA_AREA ? system_bytes(&area->drive) : 0;
	if (copy.state != NO_COPY)
		old_system_bytes = MIN(old_system_bytes, find_copies(area, &copy));
	record(area, true, MAX(old_system_bytes, 0));
}

/*
 * The import is about to reach @end. A copy that it overwrites must not look whole afterwards,
 * and what is left of that copy must not look like somebody's data.
 */
void clear_the_way(struct area *area, off_t end)
{
	if (copy.state == NO_COPY || end <= copy.offset)
		return;
	if (copy.state == WHOLE_COPY)
		warnx("the import replaces the saved copy; run 'hpactl save' again afterwards");
	copy.state = UNFINISHED_COPY;
	write_record(area, &copy);
	zero_area(area, area->bytes - copy.offset, copy.offset);
	copy.state = NO_COPY;
}

static off_t system_after_import(struct area *area, off_t bytes)
{
	struct copy now = copy_in(area);

	/* An exported hidden area brings its own copy. */
	if (copy.state == NO_COPY && now.state != NO_COPY)
		return MIN(bytes, find_copies(area, &now));
	/* The file may be only a new start for the old system, such as its boot sector. */
	if (bytes < old_system_bytes && find_data(area, bytes, old_system_bytes) < old_system_bytes)
		return old_system_bytes;
	return bytes;
}

void end_import(struct area *area, off_t bytes)
{
	off_t system = area->kind == HPA_AREA ? system_after_import(area, bytes) : bytes;

	if (copy.state != NO_COPY && system > copy.first) {
		copy.first = MIN(room_after(area, system), copy.offset);
		pad_around(area, &copy);
		write_record(area, &copy);
	}
	record(area, false, system);
}
