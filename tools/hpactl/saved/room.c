// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding room for a copy, after the system that the hidden area may hold. A system's blank
 * stretches are as much a part of it as its data, so only a record can say where it ends.
 */

#include "base/file.h"
#include "drive/area-io.h"
#include "drive/backing.h"
#include "image/gpt.h"
#include "image/layout.h"
#include "saved/preview.h"
#include "saved/room.h"

#define MIB_BYTES	(MIB_SECTORS * SECTOR_BYTES)

static const char *sector_at(const struct area *hidden, off_t at)
{
	read_area(hidden, chunk, hidden->drive.block_sectors * SECTOR_BYTES, at);
	return chunk;
}

/* A system may have grown since it was imported. */
static off_t declared_end(const struct area *hidden)
{
	uint64_t drive_start, sectors, gpt_sectors;
	struct disk disk;

	if (starts_frame(sector_at(hidden, 0)))
		return 0;
	disk = view_backing(&hidden->drive, &drive_start);
	disk.start = hidden->start;
	disk.bytes = hidden->bytes;
	disk.sectors = hidden->bytes / SECTOR_BYTES;
	sectors = layout_end(&disk);
	gpt_sectors = gpt_end(&disk);
	end_view(&disk);
	return MIN(MAX(sectors, gpt_sectors), disk.sectors) * SECTOR_BYTES;
}

/* The record of an unfinished copy can outlast what that had written. */
bool is_in_place(const struct area *hidden, const struct copy *copy)
{
	if (!is_for_drive(copy, &hidden->drive))
		return false;
	sector_at(hidden, copy->offset);
	return copy->state == WHOLE_COPY || starts_frame(chunk) || is_zero(chunk, SECTOR_BYTES);
}

/* start_of_copies(), for a copy that is in place */
off_t find_copies(const struct area *hidden, const struct copy *copy)
{
	return start_of_copies(copy, sector_at(hidden, copy->first));
}

/* Where copies can begin. That is the end of the system's disk, and no BIOS boots a tiny disk. */
off_t room_after(const struct area *hidden, off_t system_bytes)
{
	if (system_bytes && is_boot_sector(sector_at(hidden, 0)))
		system_bytes = MAX(system_bytes, MIB_BYTES);
	return roundup(system_bytes, COPY_BLOCK_BYTES);
}

/* A record that is damaged, or is for another cap, still tells that the frames are a copy. */
static off_t find_other_data(const struct area *hidden, const struct copy *older, off_t from)
{
	off_t end = older->state == NO_COPY ? hidden->bytes : end_of_room(hidden);
	off_t at = from < end ? find_data(hidden, from, end) : end;

	if (at == end || (older->state != NO_COPY && starts_frame(sector_at(hidden, at))))
		return -1;
	return at;
}

/* @system_bytes is as recorded, or -1. */
struct room find_room(const struct area *hidden, const struct copy *older, off_t system_bytes)
{
	struct room room = { 0, end_of_room(hidden), -1, declared_end(hidden) };
	bool has_older = is_in_place(hidden, older);

	if (has_older || system_bytes >= 0)
		room.start = room_after(hidden, MAX(system_bytes, room.declared_end));
	if (has_older)
		room.start = MAX(room.start, find_copies(hidden, older));
	else
		room.other_data = find_other_data(hidden, older, room.start);
	return room;
}
