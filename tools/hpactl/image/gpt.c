// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the backup GPT at the end of the user area. */

#include <endian.h>
#include <zlib.h>

#include "base/file.h"
#include "image/disk.h"
#include "image/gpt.h"

#define MAX_ENTRY_BYTES	(4 << 20)	/* the most that Linux itself reads */
#define MBR_ENTRIES	446	/* four of 16 bytes, with the type in the fifth */

/* Little-endian, at the start of a block */
struct header {
	char signature[8];
	uint32_t revision, header_bytes, crc, reserved;
	uint64_t own_lba, other_lba, first_usable_lba, last_usable_lba;
	uint8_t disk_guid[16];
	uint64_t entries_lba;
	uint32_t nr_entries, entry_bytes, entries_crc;
	uint8_t rest[4096 - 92];
};

struct gpt {
	const struct disk *disk;
	uint64_t block_bytes;
	uint64_t backup_blocks;		/* its entries and its header */
	struct header primary;
	unsigned int failed_reads;	/* the count before the first read */
};

static uint32_t header_crc(struct header header)
{
	header.crc = 0;
	return htole32(crc32(0, (void *)&header, le32toh(header.header_bytes)));
}

static uint64_t entries_bytes(const struct header *header)
{
	return (uint64_t)le32toh(header->nr_entries) * le32toh(header->entry_bytes);
}

static bool is_intact(const struct header *header)
{
	return !memcmp(header->signature, "EFI PART", 8) &&
	       le32toh(header->header_bytes) <= SECTOR_BYTES &&
	       header->crc == header_crc(*header) && le32toh(header->entry_bytes) >= 128;
}

static bool is_header(const struct header *header)
{
	return is_intact(header) && entries_bytes(header) <= MAX_ENTRY_BYTES;
}

/* The caller frees it. */
static uint8_t *read_blocks(const struct gpt *gpt, uint64_t lba, uint64_t blocks)
{
	uint8_t *data = calloc(blocks + 1, sizeof(struct header));

	if (!data)
		fail(EXIT_SYSTEM, "out of memory");
	read_disk(gpt->disk, data, blocks * gpt->block_bytes, lba * gpt->block_bytes);
	return data;
}

/* A header counts only with a protective MBR: one can outlive its partition table. */
static bool read_any_gpt(struct gpt *gpt, const struct disk *disk)
{
	bool protective = false;
	uint8_t *start;

	if (disk->sectors < 2 * disk->block_sectors)
		return false;
	*gpt = (struct gpt) { disk, disk->block_sectors * SECTOR_BYTES };
	gpt->failed_reads = failed_reads();
	start = read_blocks(gpt, 0, 2);
	for (int i = 0; i < 4; i++)
		protective |= start[MBR_ENTRIES + 16 * i + 4] == 0xee;
	memcpy(&gpt->primary, start + gpt->block_bytes, gpt->block_bytes);
	free(start);

	gpt->backup_blocks = howmany(entries_bytes(&gpt->primary), gpt->block_bytes) + 1;
	return protective && is_intact(&gpt->primary);
}

static bool read_gpt(struct gpt *gpt, const struct disk *disk)
{
	return read_any_gpt(gpt, disk) && is_header(&gpt->primary);
}

/* Whether the disk has a GPT with more entries than the other functions here will read */
bool gpt_is_too_large(const struct disk *disk)
{
	struct gpt gpt;

	return read_any_gpt(&gpt, disk) && !is_header(&gpt.primary);
}

/* The size of the disk that its GPT was made for, or 0 if it has none */
uint64_t gpt_end(const struct disk *disk)
{
	struct gpt gpt;

	if (!read_gpt(&gpt, disk))
		return 0;
	return (le64toh(gpt.primary.other_lba) + 1) * disk->block_sectors;
}

static uint8_t *read_entries(const struct gpt *gpt)
{
	uint64_t lba = le64toh(gpt->primary.entries_lba), blocks = gpt->backup_blocks - 1;
	uint64_t disk_blocks = gpt->disk->sectors / gpt->disk->block_sectors;

	return lba < disk_blocks && blocks <= disk_blocks - lba ? read_blocks(gpt, lba, blocks) :
								  NULL;
}

/* NULL if they are damaged. The caller frees them. */
static uint8_t *read_intact_entries(const struct gpt *gpt)
{
	uint8_t *entries = read_entries(gpt);

	if (entries &&
	    le32toh(gpt->primary.entries_crc) == crc32(0, entries, entries_bytes(&gpt->primary)))
		return entries;
	free(entries);
	return NULL;
}

static bool partitions_end_before(const struct gpt *gpt, uint64_t lba)
{
	uint8_t *entries = read_entries(gpt);
	bool fit = entries && lba > le64toh(gpt->primary.first_usable_lba);
	uint64_t last_lba;

	for (uint64_t at = 0; fit && at < entries_bytes(&gpt->primary);
	     at += le32toh(gpt->primary.entry_bytes)) {
		memcpy(&last_lba, entries + at + 40, sizeof(last_lba));
		fit = is_zero(entries + at, 16) || le64toh(last_lba) < lba;
	}
	free(entries);
	return fit;
}

/* Is there no GPT, or room in @sectors for its partitions and its backup? */
bool gpt_fits(const struct disk *disk, uint64_t sectors)
{
	uint64_t blocks = sectors / disk->block_sectors;
	struct gpt gpt;

	return !read_gpt(&gpt, disk) ||
	       partitions_end_before(&gpt, blocks - MIN(gpt.backup_blocks, blocks));
}

static bool is_blank(const struct gpt *gpt, uint64_t lba, uint64_t blocks)
{
	uint8_t *data = read_blocks(gpt, lba, blocks);
	bool blank = is_zero(data, blocks * gpt->block_bytes);

	free(data);
	return blank;
}

/* Is there a whole backup of this same GPT at @lba, from when the disk ended there? */
static bool is_old_backup(const struct gpt *gpt, uint64_t lba)
{
	uint8_t *data = read_blocks(gpt, lba, gpt->backup_blocks);
	const struct header *header = (void *)(data + (gpt->backup_blocks - 1) * gpt->block_bytes);
	bool ours = is_header(header) && entries_bytes(header) == entries_bytes(&gpt->primary) &&
		    !memcmp(header->disk_guid, gpt->primary.disk_guid, sizeof(header->disk_guid)) &&
		    le32toh(header->entries_crc) == crc32(0, data, entries_bytes(header));

	free(data);
	return ours;
}

/* Where the backup GPT at the disk's end starts, if the primary can replace it; or 0 */
uint64_t spare_gpt_start(const struct disk *disk)
{
	uint64_t blocks = disk->sectors / disk->block_sectors;
	uint8_t *entries;
	struct gpt gpt;
	bool spare;

	if (gpt_end(disk) != disk->sectors || !read_gpt(&gpt, disk) || blocks <= gpt.backup_blocks)
		return 0;
	entries = read_intact_entries(&gpt);
	spare = entries && is_old_backup(&gpt, blocks - gpt.backup_blocks);
	free(entries);
	return spare ? (blocks - gpt.backup_blocks) * disk->block_sectors : 0;
}

/*
 * Each move leaves the old backup behind. If the block at byte @at is part of one with
 * the usual 16 KiB of entries, return where that ends, or else @at. The header of an
 * imported image does not count: it gives another block as its own.
 */
off_t skip_backup_gpt(const struct disk *disk, off_t at)
{
	off_t block_bytes = disk->block_sectors * SECTOR_BYTES;
	struct header header = {};

	for (off_t end = at + block_bytes; end <= MIN(at + 16384 + block_bytes, disk->bytes);
	     end += block_bytes) {
		read_disk(disk, &header, block_bytes, end - block_bytes);
		if (is_header(&header) && le64toh(header.own_lba) == end / block_bytes - 1 &&
		    le64toh(header.entries_lba) <= at / block_bytes)
			return end;
	}
	return at;
}

/* Zeroes can be part of an image, so the area has to start blank as well. */
static bool covers_hidden_data(const struct gpt *gpt, uint64_t lba, uint64_t hidden_lba)
{
	uint64_t start_blocks = MIB_SECTORS / gpt->disk->block_sectors;
	uint64_t first = MAX(lba, hidden_lba), end = lba + gpt->backup_blocks;

	if (end <= hidden_lba)
		return false;
	if (lba > hidden_lba && !is_blank(gpt, hidden_lba, MIN(lba - hidden_lba, start_blocks)))
		return true;
	return !is_old_backup(gpt, lba) && !is_blank(gpt, first, end - first);
}

static void write_blocks(const struct gpt *gpt, const void *data, uint64_t lba, uint64_t blocks)
{
	off_t bytes = blocks * gpt->block_bytes, at = lba * gpt->block_bytes;
	const struct disk *disk = gpt->disk;

	write_at(disk->fd, data, bytes, at, disk->path);
	must_sync(disk->fd, disk->path);
	posix_fadvise(disk->fd, 0, 0, POSIX_FADV_DONTNEED);
	verify_write(disk, data, bytes, at);
}

/* A hybrid MBR has other partitions too, and stays as it is. */
static void resize_protective_mbr(const struct gpt *gpt, uint64_t last_lba)
{
	uint8_t *mbr = read_blocks(gpt, 0, 1), *protective = NULL;
	uint32_t blocks = htole32(MIN(last_lba, UINT32_MAX));
	int used = 0;

	for (int i = 0; i < 4; i++) {
		uint8_t *entry = mbr + MBR_ENTRIES + 16 * i;

		used += !!entry[4];
		if (entry[4] == 0xee)
			protective = entry;
	}
	if (protective && used == 1) {
		memcpy(protective + 12, &blocks, sizeof(blocks));
		write_blocks(gpt, mbr, 0, 1);
	}
	free(mbr);
}

/*
 * The primary header is written last, so a move that is cut short can be made again.
 * libfdisk cannot do that: it reads no GPT whose primary header does not fit the disk.
 */
static void rewrite(struct gpt *gpt, uint8_t *entries, uint64_t lba)
{
	uint64_t last_lba = lba + gpt->backup_blocks - 1;
	struct header backup;

	gpt->primary.last_usable_lba = htole64(lba - 1);
	gpt->primary.other_lba = htole64(last_lba);
	gpt->primary.crc = header_crc(gpt->primary);

	backup = gpt->primary;
	backup.own_lba = gpt->primary.other_lba;
	backup.other_lba = gpt->primary.own_lba;
	backup.entries_lba = htole64(lba);
	backup.crc = header_crc(backup);
	/* read_blocks() has left room for this. */
	memcpy(entries + (last_lba - lba) * gpt->block_bytes, &backup, gpt->block_bytes);

	write_blocks(gpt, entries, lba, gpt->backup_blocks);
	resize_protective_mbr(gpt, last_lba);
	write_blocks(gpt, &gpt->primary, 1, 1);
	puts("Moved the backup GPT to the new end.");
}

static void move_to_end(struct gpt *gpt, uint64_t hidden_lba)
{
	uint64_t blocks = gpt->disk->sectors / gpt->disk->block_sectors;
	uint64_t lba = blocks - MIN(gpt->backup_blocks, blocks);
	uint64_t old_blocks = le64toh(gpt->primary.other_lba) + 1;
	uint8_t *entries;

	/* A backup that is in its place but damaged is written again. */
	if (old_blocks == blocks &&
	    (le64toh(gpt->primary.last_usable_lba) != lba - 1 || is_old_backup(gpt, lba)))
		return;
	entries = read_intact_entries(gpt);

	/* What lies past the GPT's own end may be a hidden area that has lost its state. */
	if (!entries)
		warnx("the backup GPT was not moved: the primary GPT is damaged");
	else if (!partitions_end_before(gpt, lba))
		warnx("the backup GPT was not moved: a partition is in the way");
	else if (covers_hidden_data(gpt, lba, MIN(hidden_lba, old_blocks)))
		warnx("the backup GPT was not moved, since the area that was hidden holds data.\n"
		      "When that is no longer needed, run 'sfdisk --relocate gpt-bak-std %s'",
		      gpt->disk->path);
	else if (failed_reads() != gpt->failed_reads)
		warnx("the backup GPT was not moved: not all of its sectors can be read");
	else
		rewrite(gpt, entries, lba);
	free(entries);
}

/* To the end of @disk, whose size has changed. From @old_sectors on, the disk was hidden. */
void move_backup_gpt(const struct disk *disk, uint64_t old_sectors)
{
	struct gpt gpt;

	if (read_gpt(&gpt, disk))
		move_to_end(&gpt, old_sectors / disk->block_sectors);
}
