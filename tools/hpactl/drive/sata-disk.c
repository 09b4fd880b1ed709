// SPDX-License-Identifier: GPL-2.0-only
/* Finding the SATA disk of a drive. */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "base/sysfs.h"
#include "base/text.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata-disk.h"

/* 0 if there is none */
dev_t sata_disk(const struct drive *drive)
{
	if (drive->sata_host < 0)
		return 0;
	return *find_devices(text("/sys/class/scsi_host/host%d/device/target*/*:*/block/*",
				  drive->sata_host));
}

/* NULL if there is none */
char *sata_path(const struct drive *drive)
{
	dev_t disk = sata_disk(drive);
	const char *name = disk ? kernel_name(disk) : "?";

	return strcmp(name, "?") ? text("/dev/%s", name) : NULL;
}

/* For a drive that has just been attached, or found to be */
char *must_sata_path(const struct drive *drive)
{
	char *path = sata_path(drive);

	if (path)
		return path;
	if (status_has_changed(drive) || drive->sata_host < 0)
		fail(EXIT_IN_USE, "another program has just unplugged the SATA disk of %s",
		     drive->name);
	fail(EXIT_SYSTEM, "%s has a SATA port, but the kernel made no disk; see dmesg",
	     drive->name);
}

/* libata cannot tell that a drive is read-only, and writes would fail only later. */
void set_read_only(const char *path, bool read_only)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), flag = read_only;

	if (fd < 0 || ioctl(fd, BLKROSET, &flag))
		warn("cannot set the read-only flag of %s", path);
	close(fd);
}
