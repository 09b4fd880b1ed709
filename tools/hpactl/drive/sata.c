// SPDX-License-Identifier: GPL-2.0-only
/* Attaching a drive, and keeping its SATA disk in step with it. */

#include "base/sysfs.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata-disk.h"
#include "drive/sata.h"
#include "drive/udev.h"
#include "drive/users.h"
#include "drive/vhost.h"

/* For a disk that is new; @sectors is what the drive showed before libata saw it. */
static void welcome(const struct drive *drive, uint64_t sectors)
{
	const char *path;

	if (drive->max_sectors > sectors) {
		warnx("the kernel has lifted the cap of %s until a hard reset. It does so for a\n"
		      "partition that passes the cap, and with libata.ignore_hpa=1", drive->name);
		/* It has read the partitions with the old size. */
		send_message(drive, "replug_sata");
	}
	path = must_sata_path(drive);
	if (drive->read_only)
		set_read_only(path, true);
	tell_udev(sata_disk(drive));
}

/* Newer kernels give a locked drive's disk no size, and another disk would get none either. */
static bool has_right_size(const struct drive *drive)
{
	uint64_t sectors = sysfs_number(sata_disk(drive), "size");

	return sectors == drive->max_sectors ||
	       (!sectors && sata_disk(drive) && password_is(drive, "locked"));
}

/* A rescan would not do: libata takes a lower cap for a mistake, and lifts it. */
void follow_sata(struct drive *drive, bool has_other_data)
{
	uint64_t sectors = drive->max_sectors;

	if (drive->sata_host < 0 || drive->suspended)
		return;
	if (has_other_data || !has_right_size(drive)) {
		if (!send_message(drive, "replug_sata")) {
			warnx("the SATA disk is in use, so what the kernel knows of it is stale.\n"
			      "Run 'hpactl attach %s' once it is free", drive->name);
			return;
		}
		look_up(drive, drive->name);
	}
	welcome(drive, sectors);
}

void attach_sata(struct drive *drive)
{
	uint64_t sectors = drive->max_sectors;

	if (drive->sata_host >= 0 && !drive->suspended) {
		if (!has_right_size(drive))
			require_sata_unused(drive, "its size cannot be renewed until that stops");
		follow_sata(drive, false);
		return;
	}
	command_without_partitions(drive, "attach_sata");
	welcome(drive, sectors);
}

void detach_sata(struct drive *drive)
{
	if (drive->sata_host < 0)
		return;
	end_idle_export(drive);
	/* remove has to work with any module. The second try is for the reason of a refusal. */
	if (!send_message(drive, "detach_sata") || !look_up(drive, drive->name))
		command(drive, "detach_sata");
}
