// SPDX-License-Identifier: GPL-2.0-only
/* What is on the disk that a cap would cut. */

#include <blkid/blkid.h>

#include "hpactl.h"

static uint64_t get_le(const uint8_t *from, int bytes)
{
	uint64_t value = 0;

	while (bytes--)
		value = value << 8 | from[bytes];
	return value;
}

/* In bytes, or 0 if unknown. libblkid tells the size only from version 2.39. */
static uint64_t file_system_bytes(blkid_probe probe, const char *type, const char *path)
{
	uint8_t head[2048], *ext = head + 1024;
	const char *blocks, *block_bytes;

	if (!blkid_probe_lookup_value(probe, "FSLASTBLOCK", &blocks, NULL) &&
	    !blkid_probe_lookup_value(probe, "FSBLOCKSIZE", &block_bytes, NULL))
		return strtoull(blocks, NULL, 10) * strtoull(block_bytes, NULL, 10);

	read_at(blkid_probe_get_fd(probe), head, sizeof(head), 0, path);
	if (!strncmp(type, "ext", 3)) {
		uint64_t high = ext[0x60] & 0x80 ? get_le(ext + 0x150, 4) : 0;

		return (high << 32 | get_le(ext + 4, 4)) << (10 + (ext[0x18] & 7));
	}
	if (!strcmp(type, "vfat"))
		return get_le(head + 11, 2) * (get_le(head + 19, 2) ?: get_le(head + 32, 4));
	return 0;
}

static char *cut_partition(blkid_partlist list, uint64_t sectors)
{
	for (int i = 0; i < blkid_partlist_numof_partitions(list); i++) {
		blkid_partition part = blkid_partlist_get_partition(list, i);
		uint64_t end = blkid_partition_get_start(part) + blkid_partition_get_size(part);

		if (end > sectors)
			return text("partition %d, which ends at sector %" PRIu64,
				    blkid_partition_get_partno(part), end);
	}
	return NULL;
}

static char *cut_contents(const struct drive *drive, blkid_probe probe, uint64_t sectors)
{
	const char *type;
	uint64_t bytes;

	if (blkid_probe_lookup_value(probe, "TYPE", &type, NULL))
		return NULL;
	bytes = file_system_bytes(probe, type, drive->path);
	if (!bytes)
		return text("the %s on the disk, which may well fill it", type);
	if (bytes > sectors * SECTOR_BYTES)
		return text("the %s file system, which ends at sector %" PRIu64, type,
			    bytes / SECTOR_BYTES);
	return NULL;
}

/* Describe something that does not fit in the first @sectors, or return NULL. */
char *find_cut(const struct drive *drive, uint64_t sectors)
{
	blkid_probe probe = blkid_new_probe_from_filename(drive->node);
	int flags = BLKID_SUBLKS_TYPE, found;
	blkid_partlist list;
	char *cut;

	if (!probe)
		fail_errno("cannot open '%s'", drive->path);
#ifdef BLKID_SUBLKS_FSINFO
	flags |= BLKID_SUBLKS_FSINFO;
#endif
	blkid_probe_set_superblocks_flags(probe, flags);
	found = blkid_do_safeprobe(probe);
	if (found < 0)
		cut = "contents that could not be read, or told apart";
	else
		cut = cut_contents(drive, probe, sectors);

	list = cut ? NULL : blkid_probe_get_partitions(probe);
	if (list && blkid_partlist_get_table(list))
		cut = cut_partition(list, sectors);
	blkid_free_probe(probe);

	/* This also covers a disk that a cap has already cut, where libblkid shows no GPT. */
	if (!cut && !gpt_fits(drive, sectors))
		cut = "the last partition, or the room for a backup GPT after it";
	return cut;
}
