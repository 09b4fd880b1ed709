// SPDX-License-Identifier: GPL-2.0-only
/* Removing a drive, and all that hpactl has set up around it. */

#include "base/sysfs.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/removal.h"
#include "drive/sata.h"
#include "drive/udev.h"
#include "drive/users.h"
#include "image/server.h"

void remove_drive(struct drive *drive)
{
	const char *rule = udev_rule_file(drive), *mark = partitions_mark(drive);
	dev_t backing = backing_number(drive);
	struct server server = server_of(backing);
	bool had_ended;
	int held;

	clear_up_killed_server(&server);
	had_ended = server_has_ended(&server);
	held = hold_server(&server);

	require_unused(drive, "stop that first");
	detach_sata(drive);
	if (wants_partitions(drive))
		remove_unfinished_nodes(drive);
	remove_partitions(drive);
	if (!remove_mapping(drive->name)) {
		warn("cannot remove '%s'", drive->name);
		update_partitions(drive);
		leave(EXIT_SYSTEM);
	}

	unlink(mark);
	if (!unlink(rule))
		tell_udev(backing);
	if (!server.number || *find_devices(sysfs_path(server.number, "holders/*")))
		return;
	if (!stop_server(&server, held) && !had_ended)
		fail_errno("%s is removed, but '%s' may not be complete", drive->name,
			   server.image);
	if (had_ended)
		warnx("the qemu-nbd of %s had ended, so '%s' may lack the last writes.\n"
		      "'qemu-img check' examines such an image", drive->name, server.image);
}
