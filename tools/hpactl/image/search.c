// SPDX-License-Identifier: GPL-2.0-only
/* Searching a part of a disk for data. */

#include "base/file.h"
#include "base/undo.h"
#include "image/disk.h"
#include "image/gpt.h"
#include "image/holes.h"
#include "image/search.h"

/* How much of a dense disk is read in search of data, unless the search is thorough */
#define SEARCH_BYTES	(16 << 20)
#define PIECE_BYTES	(64 << 10)

/* The first sector from @from that is neither blank nor an old backup GPT, or else @end */
uint64_t first_data(const struct disk *disk, uint64_t from, uint64_t end, bool thorough)
{
	off_t block_bytes = disk->block_sectors * SECTOR_BYTES;
	off_t at = roundup(from * SECTOR_BYTES, block_bytes);
	struct holes holes = open_holes(disk);
	uint64_t found = end;

	for (off_t searched = 0; found == end && (thorough || searched < SEARCH_BYTES);) {
		struct extent data = next_data(&holes, at, end * SECTOR_BYTES);
		off_t bytes = MIN(data.end - data.start, PIECE_BYTES), i = 0;

		if (bytes <= 0)
			break;
		if (thorough)
			stop_if_interrupted(0);
		read_disk(disk, chunk, bytes, data.start);
		searched += bytes;
		while (i < bytes && is_zero(chunk + i, block_bytes))
			i += block_bytes;
		at = i < bytes ? skip_backup_gpt(disk, data.start + i) : data.start + i;
		if (i < bytes && at == data.start + i)
			found = at / SECTOR_BYTES;
	}
	close_holes(&holes);
	return found;
}
