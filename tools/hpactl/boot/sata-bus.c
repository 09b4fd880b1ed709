// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drive as a SATA disk, through the kernel's SCSI target. The guest can send ATA commands.
 * So, as a PC's firmware does, this freezes the drive for the normal system. Only a power
 * cycle ends that, and the drive gets one whenever it is unplugged.
 */

#include "base/text.h"
#include "base/undo.h"
#include "boot/bus.h"
#include "drive/command.h"
#include "drive/mapper.h"
#include "drive/sata.h"
#include "drive/vhost.h"
#include "drive/view.h"

static struct drive original;
static const char *wwpn, *store;
static bool is_plugged;

static void refuse_password(const struct drive *drive)
{
	if (password_is(drive, "unlocked"))
		fail(EXIT_REFUSED, "%s has an ATA Security password, so a restart would lock it.\n"
		     "Remove the password, or leave out --sata", drive->name);
}

/* A hard reset is what keeps a drive open whose hidden system has just set a password. */
static void unplug(struct drive *drive)
{
	is_plugged = false;
	take_down_disk(store);
	detach_sata(drive);
	command_without_partitions(drive, password_is(drive, "unlocked") ? "reset hard" :
									   "reset power");
}

static void clear_up(void)
{
	struct drive drive;

	take_down_target(store);
	if (!look_up(&drive, original.name))
		return;
	if (is_plugged)
		unplug(&drive);
	if (original.sata_host >= 0)
		attach_sata(&drive);
	follow_view(&drive);
}

static void add(struct arguments *arguments, struct drive *drive)
{
	refuse_password(drive);
	load_target();
	original = *drive;
	wwpn = new_wwpn();
	store = store_of(drive, wwpn);
	push_undo(clear_up);
	detach_sata(drive);
	build_portal(wwpn);
	add_option(arguments, "-device",
		   text("%s,boot_tpgt=1,bootindex=1", vhost_device(drive, wwpn)));
}

static void freeze(struct drive *drive)
{
	refuse_password(drive);
	freeze_cap(drive);
	freeze_feature_sets(drive);
}

/* The freeze comes first, since libata lifts the cap for a partition that passes it. */
static void plug(struct drive *drive)
{
	is_plugged = true;
	if (!drive->offset)
		freeze(drive);
	attach_sata(drive);
	build_disk(drive, store, wwpn);
}

const struct disk_bus sata_bus = { add, plug, unplug };
