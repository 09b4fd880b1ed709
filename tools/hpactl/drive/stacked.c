// SPDX-License-Identifier: GPL-2.0-only
/*
 * Devices that are stacked on the disk behind a drive, and so go round its cap.
 *
 * Device-mapper claims a disk once for all its tables. That keeps mounts and md away from the
 * disk, but not another mapped device, such as a logical volume.
 */

#include "base/sysfs.h"
#include "base/text.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/stacked.h"

/* The name that people know it by */
const char *device_name(dev_t number)
{
	return sysfs(number, "dm/name") ?: kernel_name(number);
}

/* A table may share its disk with others that use other sectors. The list ends with 0. */
dev_t *find_stacked_behind(const struct drive *drive)
{
	const char *table = table_of(drive);
	uint64_t start = strtoull(strchr(table, ' '), NULL, 10);
	dev_t disk = parse_device(table);
	dev_t *list = find_devices(sysfs_path(disk, "holders/*")), *end = list;

	for (dev_t *holder = list; *holder; holder++)
		if (*holder != drive->number &&
		    may_map_onto(device_name(*holder), disk, start, drive->medium_sectors))
			*end++ = *holder;
	*end = 0;
	return list;
}

/* Their names in one string, or NULL */
const char *stacked_behind(const struct drive *drive)
{
	const char *names = NULL;

	for (dev_t *holder = find_stacked_behind(drive); *holder; holder++)
		names = text("%s%s%s", names ?: "", names ? ", " : "", device_name(*holder));
	return names;
}

void require_none_behind(const struct drive *drive, const char *otherwise)
{
	const char *names = stacked_behind(drive);

	if (names)
		fail(EXIT_IN_USE, "the disk behind %s is in use by %s; %s",
		     public_name(drive->name), names, otherwise);
}
