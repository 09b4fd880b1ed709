// SPDX-License-Identifier: GPL-2.0-only
/* Choosing which part of the disk a drive shows. */

#include "drive/command.h"
#include "drive/drive.h"
#include "drive/partitions.h"
#include "drive/sata.h"
#include "drive/udev.h"
#include "drive/users.h"
#include "drive/view.h"

/* Bring up to date what depends on the contents that the drive shows. */
void follow_view(struct drive *drive)
{
	bool complete = update_partitions(drive);

	follow_sata(drive, false);
	tell_udev(drive->number);
	if (!complete)
		fail(EXIT_SYSTEM, "that is done, but %s lacks a partition node", drive->name);
}

/* What a drive is to show in offset mode: the hidden area, and perhaps the user area after it */
uint64_t offset_sectors(const struct drive *drive, bool whole_disk)
{
	return drive->native_sectors - (whole_disk ? 0 : drive->nv_max_sectors);
}

/* @if_in_use is the advice if a program has the device open, or NULL not to check. */
void set_view(struct drive *drive, bool offset, uint64_t sectors, const char *if_in_use)
{
	bool changes = drive->offset != offset || drive->max_sectors != sectors;

	if (changes && if_in_use)
		require_sata_unused(drive, if_in_use);
	if (drive->offset != offset) {
		if (if_in_use)
			require_unused(drive, if_in_use);
		command_without_partitions(drive, offset ? "enable_offset" : "disable_offset");
	}
	if (drive->max_sectors != sectors)
		set_max(drive, sectors, false);
	if (changes || wants_partitions(drive))
		follow_view(drive);
}
