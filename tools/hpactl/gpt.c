// SPDX-License-Identifier: GPL-2.0-only
/* Keeping the backup GPT at the end of the user area. */

#include <endian.h>
#include <libfdisk/libfdisk.h>
#include <zlib.h>

#include "hpactl.h"

#define MAX_ENTRY_BYTES	(1 << 20)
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
	const struct drive *drive;
	int fd;
	uint64_t block_bytes;
	uint64_t backup_blocks;		/* its entries and its header */
	struct header primary;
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

static bool is_header(const struct header *header)
{
	return !memcmp(header->signature, "EFI PART", 8) &&
	       le32toh(header->header_bytes) <= SECTOR_BYTES &&
	       header->crc == header_crc(*header) && le32toh(header->entry_bytes) >= 128 &&
	       entries_bytes(header) <= MAX_ENTRY_BYTES;
}

/* The caller frees it. */
static uint8_t *read_blocks(const struct gpt *gpt, uint64_t lba, uint64_t blocks)
{
	uint8_t *data = calloc(blocks + 1, sizeof(struct header));

	if (!data)
		fail(EXIT_SYSTEM, "out of memory");
	read_at(gpt->fd, data, blocks * gpt->block_bytes, lba * gpt->block_bytes, gpt->drive->path);
	return data;
}

/* A header counts only with a protective MBR: one can outlive its partition table. */
static bool open_gpt(struct gpt *gpt, const struct drive *drive, int flags)
{
	bool protective = false;
	uint8_t *start;

	if (drive->max_sectors < 2 * drive->block_sectors)
		return false;
	*gpt = (struct gpt) { drive, must_open(drive->node, flags),
			      drive->block_sectors * SECTOR_BYTES };
	start = read_blocks(gpt, 0, 2);
	for (int i = 0; i < 4; i++)
		protective |= start[MBR_ENTRIES + 16 * i + 4] == 0xee;
	memcpy(&gpt->primary, start + gpt->block_bytes, gpt->block_bytes);
	free(start);

	gpt->backup_blocks = howmany(entries_bytes(&gpt->primary), gpt->block_bytes) + 1;
	if (protective && is_header(&gpt->primary))
		return true;
	close(gpt->fd);
	return false;
}

static bool partitions_end_before(const struct gpt *gpt, uint64_t lba)
{
	uint8_t *entries = read_blocks(gpt, le64toh(gpt->primary.entries_lba),
				       gpt->backup_blocks - 1);
	bool fit = lba > le64toh(gpt->primary.first_usable_lba);
	uint64_t last_lba;

	for (uint64_t at = 0; at < entries_bytes(&gpt->primary);
	     at += le32toh(gpt->primary.entry_bytes)) {
		memcpy(&last_lba, entries + at + 40, sizeof(last_lba));
		fit &= is_zero(entries + at, 16) || le64toh(last_lba) < lba;
	}
	free(entries);
	return fit;
}

/* Is there no GPT, or room in @sectors for its partitions and its backup? */
bool gpt_fits(const struct drive *drive, uint64_t sectors)
{
	uint64_t blocks = sectors / drive->block_sectors;
	struct gpt gpt;
	bool fits;

	if (!open_gpt(&gpt, drive, O_RDONLY))
		return true;
	fits = partitions_end_before(&gpt, blocks - MIN(gpt.backup_blocks, blocks));
	close(gpt.fd);
	return fits;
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

/* Zeroes can be part of an image, so the area has to start blank as well. */
static bool covers_hidden_data(const struct gpt *gpt, uint64_t lba, uint64_t hidden_lba)
{
	uint64_t start_blocks = MIB_SECTORS / gpt->drive->block_sectors;
	uint64_t first = MAX(lba, hidden_lba), end = lba + gpt->backup_blocks;

	if (end <= hidden_lba)
		return false;
	if (lba > hidden_lba && !is_blank(gpt, hidden_lba, MIN(lba - hidden_lba, start_blocks)))
		return true;
	return !is_old_backup(gpt, lba) && !is_blank(gpt, first, end - first);
}

/* libfdisk rebuilds the backup, but first needs a primary header that fits the disk. */
static void rewrite(struct gpt *gpt, uint64_t lba)
{
	struct fdisk_context *context = fdisk_new_context();
	const char *path = gpt->drive->path;
	uint64_t last_lba = lba + gpt->backup_blocks - 1;
	static const struct header blank;
	uint8_t *mbr = read_blocks(gpt, 0, 1);

	if (!context)
		fail(EXIT_SYSTEM, "out of memory");

	/* Or an old backup there would be taken as it is */
	write_at(gpt->fd, &blank, gpt->block_bytes, last_lba * gpt->block_bytes, path);
	gpt->primary.last_usable_lba = htole64(lba - 1);
	gpt->primary.other_lba = htole64(last_lba);
	gpt->primary.crc = header_crc(gpt->primary);
	write_at(gpt->fd, &gpt->primary, gpt->block_bytes, gpt->block_bytes, path);

	fdisk_disable_dialogs(context, true);
	if (fdisk_assign_device_by_fd(context, gpt->fd, path, false) ||
	    !fdisk_is_label(context, GPT) || fdisk_write_disklabel(context))
		fail(EXIT_SYSTEM, "the cap is set, but the backup GPT of '%s' could not be written",
		     path);

	/* It clears the protective MBR's boot flag, without which some BIOSes do not boot. */
	write_at(gpt->fd, mbr + MBR_ENTRIES, 1, MBR_ENTRIES, path);
	if (fsync(gpt->fd))
		fail_errno("cannot flush '%s'", path);
	fdisk_unref_context(context);
	free(mbr);
	puts("Moved the backup GPT to the new end.");
}

/* The size has changed, and from @old_sectors on the disk was hidden. */
void move_gpt(const struct drive *drive, uint64_t old_sectors)
{
	uint64_t blocks = drive->max_sectors / drive->block_sectors, lba;
	struct gpt gpt;

	/* What a reset will hide again is still the hidden area. */
	if (drive->max_sectors > drive->nv_max_sectors || !open_gpt(&gpt, drive, O_RDWR))
		return;

	lba = blocks - MIN(gpt.backup_blocks, blocks);
	if (le64toh(gpt.primary.other_lba) == blocks - 1) {
		close(gpt.fd);
		return;
	}

	if (!partitions_end_before(&gpt, lba))
		warnx("the backup GPT was not moved: a partition is in the way");
	else if (covers_hidden_data(&gpt, lba, old_sectors / drive->block_sectors))
		warnx("the backup GPT was not moved, since the area that was hidden holds data.\n"
		      "When that is no longer needed, run 'sfdisk --relocate gpt-bak-std %s'",
		      drive->path);
	else
		rewrite(&gpt, lba);
	close(gpt.fd);
}
