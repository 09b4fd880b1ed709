// SPDX-License-Identifier: GPL-2.0-only
/*
 * Warning that LVM or md will find a drive's data twice: on the drive, and on the disk
 * behind it.
 */

#include <glob.h>

#include "base/sysfs.h"
#include "base/text.h"
#include "drive/backing.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata-disk.h"
#include "drive/volumes.h"
#include "image/layout.h"
#include "image/loop.h"

/* Only characters that stand for themselves in a pattern of LVM. A dot matches any other. */
static char *as_pattern(const char *path)
{
	char *pattern = text("%s", path);

	for (char *at = pattern; (at = strpbrk(at, "\\\"|^$*+?()[]{}"));)
		*at = '.';
	return pattern;
}

/* A pattern for a disk and its partitions that still holds after the next boot */
static char *pattern_for(dev_t disk)
{
	const char *name = kernel_name(disk), *node = node_of(disk);
	glob_t links = {};

	/* An image gets whichever of these devices is free. */
	if (starts_with(name, "loop") || starts_with(name, "nbd"))
		return text("^/dev/%.*s", (int)strcspn(name, "0123456789"), name);

	glob("/dev/disk/by-id/*", 0, NULL, &links);
	for (size_t i = 0; i < links.gl_pathc; i++)
		if (is_node_of(links.gl_pathv[i], disk))
			return text("^%s(-part[0-9]+)?$", as_pattern(links.gl_pathv[i]));
	return text("^%s(%s[0-9]+)?$", as_pattern(node),
		    strchr("0123456789", node[strlen(node) - 1]) ? "p" : "");
}

static const char *lvm_filter(const struct drive *drive)
{
	const char *filter = "", *comma = "";

	for (dev_t disk = backing_number(drive); disk; disk = below_loop(disk), comma = ", ")
		if (!strstr(filter, text("|%s|", pattern_for(disk))))
			filter = text("%s%s\"r|%s|\"", filter, comma, pattern_for(disk));
	if (drive->sata_host >= 0)
		filter = text("%s, \"r|^%s$|\"", filter, as_pattern(drive->path));
	return filter;
}

void warn_of_volumes(const struct drive *drive)
{
	const char *behind = node_of(backing_number(drive));
	const char *path = sata_path(drive) ?: drive->path;
	struct disk disk;
	uint64_t start;

	if (access(behind, R_OK))
		return;
	disk = view_backing(drive, &start);
	if (!start && holds_type(&disk, user_sectors(drive), "LVM2_member"))
		warnx("%s holds an LVM volume, which LVM also finds on %s.\n"
		      "LVM may then refuse to work, or go round the cap. To prevent that, the\n"
		      "section 'devices' of /etc/lvm/lvm.conf needs this filter:\n"
		      "    global_filter = [ %s ]", path, behind, lvm_filter(drive));
	if (!start && holds_type(&disk, user_sectors(drive), "linux_raid_member"))
		warnx("%s holds part of an md array, which mdadm may also find on %s.\n"
		      "To prevent that, /etc/mdadm/mdadm.conf needs this filter, with the array's\n"
		      "other disks added:\n"
		      "    DEVICE %s*", path, behind, path);
	end_view(&disk);
}
