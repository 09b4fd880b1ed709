// SPDX-License-Identifier: GPL-2.0-only
/*
 * save. A new copy goes beside the older one if there is room, and one write of the record
 * then replaces that. Whatever it has to overwrite is touched only once it is known to fit.
 */

#include <time.h>

#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "cli/size.h"
#include "commands/commands.h"
#include "drive/area-io.h"
#include "drive/command.h"
#include "drive/refusal.h"
#include "saved/pack.h"
#include "saved/record.h"
#include "saved/room.h"

static struct area hidden;
static struct copy older, copy;
static off_t limit;		/* of the present try */

static char *size_of(off_t bytes)
{
	return human(MAX(bytes, 0) / SECTOR_BYTES);
}

static bool keeps_older(void)
{
	return older.state == WHOLE_COPY && is_for_drive(&older, &hidden.drive);
}

static void refuse_to_replace(void)
{
	const char *name = hidden.drive.name;

	if (older.state == WHOLE_COPY)
		fail(EXIT_UNSAFE, "%s already has a saved copy, from %s; add --force to replace it",
		     name, older.date);
	if (older.state == DAMAGED_COPY || older.state == NEWER_COPY)
		fail(EXIT_UNSAFE, "%s has a saved copy that this hpactl cannot read;\n"
		     "add --force to replace it", name);
}

static _Noreturn void refuse_other_data(const struct room *room, bool knows_system)
{
	const char *name = hidden.drive.name;

	if (knows_system)
		fail(EXIT_UNSAFE, "the hidden area of %s holds other data after its system, at\n"
		     "its sector %jd. To keep that, give a --system-size that includes it. To\n"
		     "overwrite it, import the system again with --replace-all", name,
		     (intmax_t)room->other_data / SECTOR_BYTES);
	fail(EXIT_UNSAFE, "the hidden area of %s holds data, at its sector %jd, and no import has\n"
	     "recorded where that ends. To keep it, add --system-size with the size of its\n"
	     "image.%s\nTo overwrite all of it, add --replace-all", name,
	     (intmax_t)room->other_data / SECTOR_BYTES, !room->declared_end ? "" :
	     text("\nIts partitions or its file system end at %jds.",
		  (intmax_t)room->declared_end / SECTOR_BYTES));
}

/* The largest part of the room that holds nothing */
static struct extent free_part(const struct room *room)
{
	struct extent before = { room->start, older.offset };
	struct extent after = { MAX(older.offset + older.bytes, room->start), room->end };

	if (!keeps_older())
		return (struct extent) { room->start, room->end };
	return before.end - before.start > after.end - after.start ? before : after;
}

/* Give an image its space back, but for the first block, which pad_around() is to fill. */
static void punch_for_padding(off_t at, off_t end)
{
	if (end - at > COPY_BLOCK_BYTES)
		punch_area(&hidden, end - at - COPY_BLOCK_BYTES, at + COPY_BLOCK_BYTES);
}

/* Give an image its space back. Where that cannot be done, the record keeps the space ours. */
static void discard_try(void)
{
	off_t bytes = MIN(copy.bytes, limit - copy.offset);

	cancel_undo(discard_try);
	if (!keeps_older()) {
		if (punch_area(&hidden, bytes, copy.offset))
			erase_record(&hidden);
		return;
	}
	punch_for_padding(copy.offset, copy.offset + bytes);
	/* A system may have grown since the older copy was saved. */
	older.first = copy.first;
	if (older.first <= older.offset)
		pad_around(&hidden, &older);
}

/* Return whether it has fitted. Either way, its length is known afterwards. */
static bool try_in(struct extent part)
{
	bool writes = part.start < part.end, fits;

	copy.offset = part.start;
	copy.bytes = 0;
	copy.crc = 0;
	limit = part.end;
	if (writes && !keeps_older())
		write_record(&hidden, &copy);
	if (writes)
		push_undo(discard_try);
	pack(&hidden, &copy, limit);

	fits = copy.offset + copy.bytes <= limit;
	if (fits)
		sync_area(&hidden);
	else if (writes)
		discard_try();
	cancel_undo(discard_try);
	return fits;
}

static void require_fit(const struct room *room)
{
	if (copy.bytes > room->end - room->start)
		fail(EXIT_UNSAFE, "the copy does not fit: it needs %s, and the hidden area of\n"
		     "%s has room for %s%s%s", size_of(copy.bytes), hidden.drive.name,
		     size_of(room->end - room->start),
		     room->start ? " after the system that it holds" : "",
		     copy.bytes <= room->end ? ".\nAdd --replace-all to overwrite that system" :
					       "");
}

static void start_copy(const struct room *room)
{
	time_t now = time(NULL);

	copy.state = UNFINISHED_COPY;
	strftime(copy.date, sizeof(copy.date), "%FT%TZ", gmtime(&now));
	copy.user_bytes = area_beside(&hidden, USER_AREA).bytes;
	copy.area_bytes = hidden.bytes;
	copy.first = room->start;
}

/* What is left of earlier copies would only take space in an image. */
static void tidy_up(const struct room *room, bool had_data)
{
	if (had_data) {
		punch_for_padding(copy.first, copy.offset);
		punch_for_padding(copy.offset + copy.bytes, room->end);
	}
	pad_around(&hidden, &copy);
	sync_area(&hidden);
}

static void record_system(off_t bytes)
{
	struct note note = hidden.drive.note;

	note.system_start = hidden_start(&hidden.drive);
	note.system_bytes = bytes;
	note.unfinished &= ~HIDDEN_IMPORT_UNFINISHED;
	store_note_if_possible(&hidden.drive, note);
}

static void check_drive(const struct request *request)
{
	if (request->system_size && request->replace_all)
		fail(EXIT_USAGE, "--system-size keeps the hidden system; --replace-all does not");
	if (hidden.drive.nv_max_sectors == hidden.drive.native_sectors)
		fail(EXIT_REFUSED, "the cap of %s is temporary, so a reset would show the copy.\n"
		     "Run 'hpactl hide' without --temporary first", hidden.drive.name);
	open_area(&hidden, O_RDWR, NOBODY);
	require_finished(&hidden.drive, USER_AREA_UNFINISHED |
			 (request->replace_all ? 0 : HIDDEN_IMPORT_UNFINISHED));
}

/* --system-size can add to what an import has recorded, and never takes from it. */
static off_t system_to_keep(const struct request *request)
{
	const struct drive *drive = &hidden.drive;
	off_t bytes = system_bytes(drive), asked;

	if (!request->system_size)
		return bytes;
	asked = part_for(request->system_size, hidden.bytes / SECTOR_BYTES, drive->block_sectors) *
		SECTOR_BYTES;
	return MAX(bytes, asked);
}

void run_save(const struct request *request)
{
	struct extent part;
	struct room room;
	bool had_data, takes_more;
	off_t system;

	hidden = find_area(request->words[0], HPA_AREA);
	check_drive(request);
	older = read_record(&hidden);
	if (!request->force && !request->replace_all)
		refuse_to_replace();
	system = system_to_keep(request);
	room = find_room(&hidden, &older, system);
	if (room.other_data >= 0 && !request->replace_all)
		refuse_other_data(&room, system > 0);

	/* Only an older copy in place has a known extent, so that the first try can spare it. */
	takes_more = request->replace_all && (room.start || room.other_data >= 0);
	had_data = takes_more || older.state != NO_COPY;
	part = free_part(&room);
	if (takes_more || (older.state != NO_COPY && !is_in_place(&hidden, &older)))
		part = (struct extent) {};
	if (takes_more)
		room.start = 0;

	start_copy(&room);
	if (!try_in(part)) {
		require_fit(&room);
		older.state = NO_COPY;
		start_copy(&room);
		if (takes_more)
			record_system(0);
		if (!try_in((struct extent) { room.start, room.end }))
			fail(EXIT_IN_USE, "another program has changed the user area meanwhile");
	}
	copy.state = WHOLE_COPY;
	write_record(&hidden, &copy);
	tidy_up(&room, had_data);
	if (request->system_size)
		record_system(system);
	close_written_area();
	printf("Saved the user area of %s: its %s take %s of the hidden area.\n", hidden.drive.name,
	       size_of(copy.user_bytes), size_of(copy.bytes));
}
