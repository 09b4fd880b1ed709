// SPDX-License-Identifier: GPL-2.0-only
/*
 * save. A new copy goes beside the older one if there is room, and one write of the record
 * then replaces that. Whatever it has to overwrite is touched only once it is known to fit.
 */

#include <time.h>

#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area-io.h"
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

static void refuse_to_replace(const struct room *room)
{
	const char *name = hidden.drive.name;

	if (older.state == WHOLE_COPY)
		fail(EXIT_UNSAFE, "%s already has a saved copy, from %s; add --force to replace it",
		     name, older.date);
	if (older.state == DAMAGED_COPY || older.state == NEWER_COPY)
		fail(EXIT_UNSAFE, "%s has a saved copy that this hpactl cannot read;\n"
		     "add --force to replace it", name);
	if (room->other_data >= 0)
		fail(EXIT_UNSAFE, "the hidden area of %s holds other data, at its sector %jd;\n"
		     "add --force to replace that", name,
		     (intmax_t)room->other_data / SECTOR_BYTES);
}

/* The largest part of the room that holds nothing */
static struct extent free_part(const struct room *room)
{
	struct extent before = { room->start, older.offset };
	struct extent after = { MAX(older.offset + older.bytes, room->start), room->end };

	if (room->other_data >= 0)
		return (struct extent) {};
	if (!keeps_older())
		return (struct extent) { room->start, room->end };
	return before.end - before.start > after.end - after.start ? before : after;
}

/* Give an image its space back. Where that cannot be done, the record keeps the space ours. */
static void discard_try(void)
{
	bool is_gone;

	cancel_undo(discard_try);
	is_gone = punch_area(&hidden, MIN(copy.bytes, limit - copy.offset), copy.offset);
	/* A system may have been imported since the older copy was saved. */
	older.first = copy.first;
	if (keeps_older() && older.first <= older.offset)
		pad_around(&hidden, &older);
	if (!keeps_older() && is_gone)
		erase_record(&hidden);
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

/* With an older copy, --force is meant for that, and does not reach the hidden system. */
static void make_room(struct room *room, bool force)
{
	bool may_take_all = copy.bytes <= room->end && older.state == NO_COPY;

	if (copy.bytes <= room->end - room->start)
		return;
	if (!may_take_all || !force)
		fail(EXIT_UNSAFE, "the copy does not fit: it needs %s, and the hidden area of\n"
		     "%s has room for %s%s%s", size_of(copy.bytes), hidden.drive.name,
		     size_of(room->end - room->start),
		     room->start ? " after the system that it holds" : "",
		     may_take_all ? "; add --force to replace that system" : "");
	warnx("the copy replaces the system in the hidden area");
	room->start = 0;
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
static void tidy_up(const struct room *room, bool had_copy)
{
	off_t end = copy.offset + copy.bytes;

	if (had_copy) {
		punch_area(&hidden, copy.offset - copy.first, copy.first);
		punch_area(&hidden, room->end - end, end);
	}
	pad_around(&hidden, &copy);
	sync_area(&hidden);
}

void run_save(const struct request *request)
{
	struct room room;
	bool had_copy;

	hidden = find_area(request->words[0], HPA_AREA);
	if (hidden.drive.nv_max_sectors == hidden.drive.native_sectors)
		fail(EXIT_REFUSED, "the cap of %s is temporary, so a reset would show the copy.\n"
		     "Run 'hpactl hide' without --temporary first", hidden.drive.name);
	open_area(&hidden, O_RDWR, NOBODY);
	older = read_record(&hidden);
	had_copy = keeps_older();
	room = find_room(&hidden, &older);
	if (!request->force)
		refuse_to_replace(&room);

	start_copy(&room);
	if (!try_in(free_part(&room))) {
		make_room(&room, request->force);
		older.state = NO_COPY;
		start_copy(&room);
		if (!try_in((struct extent) { room.start, room.end }))
			fail(EXIT_IN_USE, "another program has changed the user area meanwhile");
	}
	copy.state = WHOLE_COPY;
	write_record(&hidden, &copy);
	tidy_up(&room, had_copy);
	close_written_area();
	printf("Saved the user area of %s: its %s take %s of the hidden area.\n", hidden.drive.name,
	       size_of(copy.user_bytes), size_of(copy.bytes));
}
