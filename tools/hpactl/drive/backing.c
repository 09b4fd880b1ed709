// SPDX-License-Identifier: GPL-2.0-only
/* The devices of a running drive: the mapped device, and the disk behind it. */

#include "base/file.h"
#include "base/sysfs.h"
#include "drive/backing.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "image/disk.h"

/* The mapped device, whose partition table may be on bad sectors */
struct disk open_drive(const struct drive *drive, int flags)
{
	struct disk disk = describe(must_open(drive->node, flags), drive->path);

	disk.lenient = true;
	return disk;
}

/* @start_sector is set to where the drive starts on it. */
dev_t find_backing(const struct drive *drive, uint64_t *start_sector)
{
	const char *table = table_of(drive);

	*start_sector = strtoull(strchr(table, ' '), NULL, 10);
	return parse_device(table);
}

struct disk open_backing(const struct drive *drive, int flags, uint64_t *start_sector)
{
	dev_t number = find_backing(drive, start_sector);
	struct disk disk = open_disk(node_of(number), flags);

	if (disk.number != number)
		fail(EXIT_SYSTEM, "'%s' is not the disk behind %s", disk.path, drive->name);
	return disk;
}

/* For looking it over. The drive's writes pass its cache by, so that is dropped. */
struct disk view_backing(const struct drive *drive, uint64_t *start_sector)
{
	struct disk disk = open_backing(drive, O_RDONLY, start_sector);

	posix_fadvise(disk.fd, 0, 0, POSIX_FADV_DONTNEED);
	return disk;
}

void end_view(const struct disk *disk)
{
	posix_fadvise(disk->fd, 0, 0, POSIX_FADV_DONTNEED);
	close(disk->fd);
}
