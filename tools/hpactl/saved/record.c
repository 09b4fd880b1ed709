// SPDX-License-Identifier: GPL-2.0-only
/*
 * The record of a saved copy: lines of text near the end of the hidden area, and again in its
 * last 512 bytes. Documentation/formats.rst has the format. Anything may have been written
 * there, so it is checked.
 */

#include <zlib.h>

#include "drive/area-io.h"
#include "image/gpt.h"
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

static struct copy parse_record(const char sector[SECTOR_BYTES])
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

/*
 * The record of an area whose last two places for one have been read. The inner one is
 * written first. A copy of version 1 has only the other.
 */
struct copy choose_record(const char inner[SECTOR_BYTES], const char last[SECTOR_BYTES])
{
	struct copy first = parse_record(inner), second = parse_record(last);

	if (second.state == NEWER_COPY || first.state == NO_COPY ||
	    (first.state == DAMAGED_COPY && second.state != NO_COPY))
		return second;
	return first;
}

static off_t block_bytes(const struct area *hidden)
{
	return hidden->drive.block_sectors * SECTOR_BYTES;
}

/* Where the inner record ends. An area that is too small for one has the last record twice. */
off_t inner_record_end(off_t area_bytes)
{
	return area_bytes > GPT_TAIL_BYTES ? area_bytes - GPT_TAIL_BYTES : area_bytes;
}

/* How far a new copy may reach. One more block is for pad_around(). */
off_t end_of_room(const struct area *hidden)
{
	off_t end = hidden->bytes - GPT_TAIL_BYTES - block_bytes(hidden);

	return MAX(end / COPY_BLOCK_BYTES - 1, 0) * COPY_BLOCK_BYTES;
}

static void read_sector_before(const struct area *hidden, char *sector, off_t end)
{
	read_area(hidden, block, block_bytes(hidden), end - block_bytes(hidden));
	memcpy(sector, block + block_bytes(hidden) - SECTOR_BYTES, SECTOR_BYTES);
}

struct copy read_record(const struct area *hidden)
{
	char inner[SECTOR_BYTES], last[SECTOR_BYTES];

	read_sector_before(hidden, inner, inner_record_end(hidden->bytes));
	read_sector_before(hidden, last, hidden->bytes);
	return choose_record(inner, last);
}

/* The cap in sectors, if a disk ends with the record of a copy that was saved on it; or 0 */
uint64_t cap_of_copy_on(const struct disk *disk)
{
	char inner[SECTOR_BYTES], last[SECTOR_BYTES];
	off_t bytes = disk->sectors * SECTOR_BYTES;
	struct copy copy;

	read_disk(disk, inner, SECTOR_BYTES, inner_record_end(bytes) - SECTOR_BYTES);
	read_disk(disk, last, SECTOR_BYTES, bytes - SECTOR_BYTES);
	copy = choose_record(inner, last);
	if (copy.user_bytes != bytes - copy.area_bytes)
		return 0;
	return copy.user_bytes / SECTOR_BYTES;
}

static void write_block_before(struct area *hidden, off_t end)
{
	write_area(hidden, block, block_bytes(hidden), end - block_bytes(hidden));
	sync_area(hidden);
}

/* What was written before is stable first, and each record is stable before what follows. */
static void write_records(struct area *hidden, bool inner_too)
{
	sync_area(hidden);
	if (inner_too)
		write_block_before(hidden, inner_record_end(hidden->bytes));
	write_block_before(hidden, hidden->bytes);
}

void write_record(struct area *hidden, const struct copy *copy)
{
	memset(block, 0, sizeof(block));
	format_record(block + block_bytes(hidden) - SECTOR_BYTES, copy);
	/* A copy of version 1 may lie where the inner record would. */
	write_records(hidden, copy->offset + copy->bytes <= end_of_room(hidden));
}

void erase_record(struct area *hidden)
{
	memset(block, 0, sizeof(block));
	write_records(hidden, true);
}

/* False after the cap has moved, or if the hidden area was imported from another drive */
bool is_for_drive(const struct copy *copy, const struct drive *drive)
{
	return copy->user_bytes == hidden_start(drive) * SECTOR_BYTES &&
	       copy->area_bytes == (drive->native_sectors - hidden_start(drive)) * SECTOR_BYTES;
}
