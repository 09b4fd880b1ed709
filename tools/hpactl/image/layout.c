// SPDX-License-Identifier: GPL-2.0-only
/* What is on a disk, and where: its partitions, or its one file system. */

#include <blkid/blkid.h>

#include "base/text.h"
#include "image/disk.h"
#include "image/gpt.h"
#include "image/layout.h"

#define UNREADABLE "contents that could not be read, or told apart"

static uint64_t get_le(const uint8_t *from, int bytes)
{
	uint64_t value = 0;

	while (bytes--)
		value = value << 8 | from[bytes];
	return value;
}

/* In btrfs's superblock: its size on this device */
#define BTRFS_DEVICE_BYTES	((64 << 10) + 0xd1)

/* In bytes, or 0 if unknown. libblkid tells the size only from version 2.39. */
static uint64_t file_system_bytes(blkid_probe probe, const char *type, const struct disk *disk)
{
	uint8_t head[2048], *ext = head + 1024;
	const char *blocks, *block_bytes;

	/* libblkid would give the sum of all its devices. */
	if (!strcmp(type, "btrfs")) {
		read_disk(disk, head, sizeof(uint64_t), BTRFS_DEVICE_BYTES);
		return get_le(head, sizeof(uint64_t));
	}
	if (!blkid_probe_lookup_value(probe, "FSLASTBLOCK", &blocks, NULL) &&
	    !blkid_probe_lookup_value(probe, "FSBLOCKSIZE", &block_bytes, NULL))
		return strtoull(blocks, NULL, 10) * strtoull(block_bytes, NULL, 10);

	read_disk(disk, head, sizeof(head), 0);
	if (!strncmp(type, "ext", 3)) {
		uint64_t high = ext[0x60] & 0x80 ? get_le(ext + 0x150, 4) : 0;

		return (high << 32 | get_le(ext + 4, 4)) << (10 + (ext[0x18] & 7));
	}
	if (!strcmp(type, "vfat"))
		return get_le(head + 11, 2) * (get_le(head + 19, 2) ?: get_le(head + 32, 4));
	return 0;
}

/* For what starts at @sector */
static blkid_probe new_probe(const struct disk *disk, uint64_t sector)
{
	blkid_probe probe = blkid_new_probe();
	int flags = BLKID_SUBLKS_TYPE;

	if (!probe || blkid_probe_set_device(probe, disk->fd, disk->start + sector * SECTOR_BYTES,
					     (disk->sectors - sector) * SECTOR_BYTES))
		fail_errno("cannot examine '%s'", disk->path);
#ifdef BLKID_SUBLKS_FSINFO
	flags |= BLKID_SUBLKS_FSINFO;
#endif
	blkid_probe_set_superblocks_flags(probe, flags);
	return probe;
}

/* What takes a disk in place of a partition table */
struct contents {
	bool unreadable;
	const char *type;	/* or NULL */
	uint64_t sectors;	/* or 0 if unknown */
};

static struct contents find_contents(const struct disk *disk)
{
	blkid_probe probe = new_probe(disk, 0);
	struct contents found = { blkid_do_safeprobe(probe) < 0 };
	const char *type;

	if (!found.unreadable && !blkid_probe_lookup_value(probe, "TYPE", &type, NULL)) {
		found.type = text("%s", type);
		found.sectors = howmany(file_system_bytes(probe, type, disk), SECTOR_BYTES);
	}
	blkid_free_probe(probe);
	return found;
}

/* The list ends with number 0. */
struct partition *list_partitions(const struct disk *disk)
{
	blkid_probe probe = new_probe(disk, 0);
	blkid_partlist list = blkid_probe_get_partitions(probe);
	int count = list ? MAX(blkid_partlist_numof_partitions(list), 0) : 0;
	struct partition *found = calloc(count + 1, sizeof(*found));

	if (!found)
		fail(EXIT_SYSTEM, "out of memory");
	for (int i = 0; i < count; i++) {
		blkid_partition part = blkid_partlist_get_partition(list, i);

		found[i] = (struct partition) {
			blkid_partition_get_partno(part), blkid_partition_get_start(part),
			blkid_partition_get_size(part), blkid_partition_is_extended(part),
		};
	}
	blkid_free_probe(probe);
	return found;
}

static uint64_t end_of(const struct partition *list)
{
	uint64_t end = 0;

	for (; list->number; list++)
		end = MAX(end, list->start + list->sectors);
	return end;
}

/* How far the partitions and the file system reach, or 0 if that is unknown. An ISO has both. */
uint64_t layout_end(const struct disk *disk)
{
	uint64_t file_system = find_contents(disk).sectors, parts = end_of(list_partitions(disk));

	return MAX(file_system, parts);
}

static bool starts_something(const struct disk *disk, uint64_t sector)
{
	blkid_probe probe;
	bool found;

	if (sector >= disk->sectors)
		return false;
	probe = new_probe(disk, sector);
	found = !blkid_do_safeprobe(probe);
	blkid_free_probe(probe);
	return found;
}

/* Whether libblkid finds its @type in the @sectors from @start */
static bool is_of_type(const struct disk *disk, uint64_t start, uint64_t sectors, char *type)
{
	struct disk part = *disk;
	blkid_probe probe;
	bool found;

	if (!sectors || start + sectors > disk->sectors)
		return false;
	part.sectors = start + sectors;
	probe = new_probe(&part, start);
	blkid_probe_filter_superblocks_type(probe, BLKID_FLTR_ONLYIN, (char *[]) { type, NULL });
	found = !blkid_do_safeprobe(probe);
	blkid_free_probe(probe);
	return found;
}

/* The same for the first @sectors of the disk, or any of its partitions */
bool holds_type(const struct disk *disk, uint64_t sectors, char *type)
{
	for (const struct partition *part = list_partitions(disk); part->number; part++)
		if (is_of_type(disk, part->start, part->sectors, type))
			return true;
	return is_of_type(disk, 0, sectors, type);
}

/*
 * An MBR does not give its unit. It is 4096 bytes if only then is anything in the
 * partitions, or if they then run from the usual 1 MiB to the end.
 */
static bool mbr_is_for_4096(const struct disk *disk)
{
	const struct partition *list = list_partitions(disk);
	uint64_t end = 8 * end_of(list);
	bool found = 8 * list->start == MIB_SECTORS && end + 2 * MIB_SECTORS > disk->sectors;

	if (end > disk->sectors)
		return false;
	for (; list->number; list++) {
		if (starts_something(disk, list->start))
			return false;
		found |= starts_something(disk, 8 * list->start);
	}
	return found;
}

/* In bytes, the sector that the partition table was made for if the disk has another; or 0 */
unsigned int other_sector_size(const struct disk *disk)
{
	char head[2 * 4096];

	if (disk->bytes < sizeof(head))
		return 0;
	read_disk(disk, head, sizeof(head), 0);
	if (memcmp(head + 510, "\x55\xaa", 2) || gpt_end(disk))
		return 0;

	for (unsigned int sectors = 1; sectors <= 8; sectors *= 2) {
		struct disk other = *disk;

		other.block_sectors = sectors;
		if (gpt_end(&other))
			return sectors * SECTOR_BYTES;
	}
	return disk->block_sectors == 1 && mbr_is_for_4096(disk) ? 4096 : 0;
}

/*
 * Describe something that does not fit in the first @sectors, or return NULL. What is
 * of unknown size is taken to fill the disk.
 */
const char *find_cut(const struct disk *disk, uint64_t sectors)
{
	unsigned int failures = failed_reads();
	struct contents contents = find_contents(disk);
	unsigned int sector_size = other_sector_size(disk);

	if (contents.sectors > sectors)
		return text("the %s file system, which ends at sector %" PRIu64, contents.type,
			    contents.sectors);
	if (contents.unreadable)
		return UNREADABLE;
	if (contents.type && !contents.sectors)
		return text("the %s on the disk, which may well fill it", contents.type);
	if (gpt_is_too_large(disk))
		return "a GPT with too many entries to read, which may well fill the disk";
	if (sector_size)
		return text("a partition of a table that is for %u-byte sectors", sector_size);

	for (const struct partition *part = list_partitions(disk); part->number; part++)
		if (part->start + part->sectors > sectors)
			return text("partition %d, which ends at sector %" PRIu64, part->number,
				    part->start + part->sectors);

	/* This also covers a disk that a cap has already cut, where libblkid shows no GPT. */
	if (!gpt_fits(disk, sectors))
		return "the last partition, or the room for a backup GPT after it";
	return failed_reads() != failures ? UNREADABLE : NULL;
}
