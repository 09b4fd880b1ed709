// SPDX-License-Identifier: GPL-2.0-only
/* Finding room for a copy, after the system that the hidden area may hold. */

#include "base/file.h"
#include "drive/area-io.h"
#include "drive/backing.h"
#include "image/gpt.h"
#include "image/layout.h"
#include "image/search.h"
#include "saved/glance.h"
#include "saved/room.h"

#define MIB_BYTES	(MIB_SECTORS * SECTOR_BYTES)

/* A boot sector without partitions is taken to own what follows it, up to a blank MiB. */
static off_t end_of_boot_code(const struct area *hidden, off_t limit)
{
	off_t at = 0;

	for (; at < limit; at += MIB_BYTES) {
		off_t bytes = MIN(hidden->bytes - at, MIB_BYTES);

		check_signals();
		read_area(hidden, chunk, bytes, at);
		if (is_zero(chunk, bytes))
			break;
	}
	return MIN(at, limit);
}

static off_t end_of_system(const struct area *hidden, const struct disk *backing, off_t limit)
{
	struct disk disk = *backing;
	uint64_t sectors, gpt_sectors;

	read_area(hidden, chunk, hidden->drive.block_sectors * SECTOR_BYTES, 0);
	if (starts_frame(chunk))
		return 0;
	disk.start = hidden->start;
	disk.bytes = hidden->bytes;
	disk.sectors = hidden->bytes / SECTOR_BYTES;
	sectors = layout_end(&disk);
	gpt_sectors = gpt_end(&disk);
	sectors = MAX(sectors, gpt_sectors);
	if (!sectors && is_boot_sector(chunk))
		return end_of_boot_code(hidden, limit);
	return MIN(sectors, disk.sectors) * SECTOR_BYTES;
}

/* The record of an unfinished copy can outlast what that had written. */
static bool is_in_place(const struct area *hidden, const struct copy *copy)
{
	if (!is_for_drive(copy, &hidden->drive))
		return false;
	read_area(hidden, chunk, hidden->drive.block_sectors * SECTOR_BYTES, copy->offset);
	return copy->state == WHOLE_COPY || starts_frame(chunk) || is_zero(chunk, SECTOR_BYTES);
}

struct room find_room(const struct area *hidden, const struct copy *older)
{
	bool has_older = is_in_place(hidden, older);
	uint64_t drive_start, end = (hidden->start + hidden->bytes) / SECTOR_BYTES, found;
	struct disk backing = view_backing(&hidden->drive, &drive_start);
	struct room room = { .other_data = -1 };

	room.start = end_of_system(hidden, &backing, has_older ? older->offset : hidden->bytes);
	room.start = roundup(MAX(room.start, has_older ? older->first : 0), COPY_BLOCK_BYTES);
	/* One block is for pad_around(). */
	room.end = (record_offset(hidden) / COPY_BLOCK_BYTES - 1) * COPY_BLOCK_BYTES;
	room.end = MAX(room.end, 0);

	if (!has_older && room.start < room.end) {
		found = first_data(&backing, (hidden->start + room.start) / SECTOR_BYTES, end,
				   true);
		if (found < end)
			room.other_data = found * SECTOR_BYTES - hidden->start;
	}
	end_view(&backing);
	return room;
}
