// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of a saved copy: lines of text in the last 512 bytes of the hidden area.
 * Documentation/saved-copy.rst has the format. A hidden system can write anything there.
 */

#include <zlib.h>

#include "drive/area-io.h"
#include "saved/record.h"

#define TITLE		"hpactl saved copy "
#define FORMAT_VERSION	1
#define LAST_KEY	"record_crc32="
#define NUMBERS		"user_bytes=%" PRId64 "\narea_bytes=%" PRId64 "\nfirst=%" PRId64 \
			"\noffset=%" PRId64 "\nbytes=%" PRId64 "\n"

static char block[COPY_BLOCK_BYTES] __attribute__((aligned(4096)));

static void format_record(char sector[SECTOR_BYTES], const struct copy *copy)
{
	int length;

	memset(sector, 0, SECTOR_BYTES);
	length = sprintf(sector, TITLE "%d\nstate=%s\ndate=%s\n" NUMBERS "crc32=%08x\n",
			 FORMAT_VERSION, copy->state == WHOLE_COPY ? "whole" : "unfinished",
			 copy->date, copy->user_bytes, copy->area_bytes, copy->first, copy->offset,
			 copy->bytes, copy->crc);
	sprintf(sector + length, LAST_KEY "%08lx\n", crc32(0, (u8 *)sector, length));
}

static bool is_plausible(const struct copy *copy)
{
	return copy->user_bytes > 0 && copy->first >= 0 && copy->offset >= copy->first &&
	       copy->bytes >= 0 && copy->area_bytes > copy->offset &&
	       copy->bytes < copy->area_bytes - copy->offset &&
	       !((copy->first | copy->offset | copy->bytes) % COPY_BLOCK_BYTES);
}

struct copy parse_record(const char sector[SECTOR_BYTES])
{
	char lines[SECTOR_BYTES + 1] = "", again[SECTOR_BYTES], state[11] = "";
	struct copy copy = {};
	int version = 0;

	memcpy(lines, sector, SECTOR_BYTES);
	if (sscanf(lines, TITLE "%d\nstate=%10s\ndate=%20[0-9TZ:-]\n" NUMBERS "crc32=%x", &version,
		   state, copy.date, &copy.user_bytes, &copy.area_bytes, &copy.first, &copy.offset,
		   &copy.bytes, &copy.crc) == 9) {
		/* Writing it again checks its checksum, and every other byte too. */
		copy.state = strcmp(state, "whole") ? UNFINISHED_COPY : WHOLE_COPY;
		format_record(again, &copy);
		if (!memcmp(again, sector, SECTOR_BYTES) && is_plausible(&copy))
			return copy;
	}
	if (version > FORMAT_VERSION)
		return (struct copy) { NEWER_COPY };
	if (strstr(lines, TITLE) || memmem(sector, SECTOR_BYTES, LAST_KEY, strlen(LAST_KEY)))
		return (struct copy) { DAMAGED_COPY };
	return (struct copy) { NO_COPY };
}

static off_t block_bytes(const struct area *hidden)
{
	return hidden->drive.block_sectors * SECTOR_BYTES;
}

/* Of the drive's block that has the record at its end */
off_t record_offset(const struct area *hidden)
{
	return hidden->bytes - block_bytes(hidden);
}

struct copy read_record(const struct area *hidden)
{
	read_area(hidden, block, block_bytes(hidden), record_offset(hidden));
	return parse_record(block + block_bytes(hidden) - SECTOR_BYTES);
}

/* What was written before is stable first, and the record is stable before what follows. */
static void write_block(struct area *hidden)
{
	sync_area(hidden);
	write_area(hidden, block, block_bytes(hidden), record_offset(hidden));
	sync_area(hidden);
}

void write_record(struct area *hidden, const struct copy *copy)
{
	memset(block, 0, sizeof(block));
	format_record(block + block_bytes(hidden) - SECTOR_BYTES, copy);
	write_block(hidden);
}

void erase_record(struct area *hidden)
{
	memset(block, 0, sizeof(block));
	write_block(hidden);
}

/* False after the cap has moved, or if the hidden area was imported from another drive */
bool is_for_drive(const struct copy *copy, const struct drive *drive)
{
	return copy->user_bytes == hidden_start(drive) * SECTOR_BYTES &&
	       copy->area_bytes == (drive->native_sectors - hidden_start(drive)) * SECTOR_BYTES;
}
