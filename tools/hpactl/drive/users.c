// SPDX-License-Identifier: GPL-2.0-only
/* Refusing to go on while a drive or its SATA disk is in use. */

#include "base/process.h"
#include "base/retry.h"
#include "base/sysfs.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/sata-disk.h"
#include "drive/stacked.h"
#include "drive/users.h"
#include "drive/vhost.h"

/* The holder of a partition keeps the whole disk from being claimed, too. */
static bool is_held(const char *path)
{
	int fd = open(path, O_RDONLY | O_EXCL | O_CLOEXEC);

	if (fd < 0)
		return errno == EBUSY;
	close(fd);
	return false;
}

static const char *user_of(dev_t disk, const char *path)
{
	const char *user = find_user(disk);

	for (dev_t *part = partitions_of(disk); *part && !user; part++)
		user = find_user(*part);
	return user ?: is_held(path) ? "a mount, a stacked device or a virtual machine" : NULL;
}

void require_sata_unused(const struct drive *drive, const char *otherwise)
{
	const char *path = sata_path(drive), *user;
	dev_t disk = sata_disk(drive);

	if (!disk || !path || drive->suspended)
		return;
	end_idle_export(drive);
	for (int tries = 0; (user = user_of(disk, path));)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "%s, the disk of %s, is in use by %s; %s", path,
			     drive->name, user, otherwise);
}

/* For a virtual machine that is to get the mapped device, and not the SATA disk */
void require_detached(const struct drive *drive)
{
	if (drive->sata_host >= 0)
		fail(EXIT_IN_USE, "%s is attached; add --sata, or run 'hpactl detach %s' first",
		     drive->name, drive->name);
}

/* Unlike the kernel's refusal, this names the user. */
void require_unused(struct drive *drive, const char *otherwise)
{
	dev_t busy;

	require_none_behind(drive, otherwise);
	require_sata_unused(drive, otherwise);
	for (int tries = 0;
	     drive->open_count > count_partitions(drive, &busy) + (drive->sata_host >= 0) || busy;
	     look_up(drive, drive->name))
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "%s is in use by %s; %s",
			     busy ? sysfs(busy, "dm/name") : drive->name,
			     find_user(busy ?: drive->number) ?: SOME_HOLDER, otherwise);
}
