// SPDX-License-Identifier: GPL-2.0-only
/* remove. */

#include "hpactl.h"

void run_remove(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);
	const char *rule = udev_rule_file(&drive), *mark = partitions_mark(&drive);
	dev_t backing = backing_number(&drive);
	struct server server = server_of(backing);

	require_unused(&drive, "stop that first");
	detach_sata(&drive);
	remove_partitions(&drive);
	if (!remove_mapping(drive.name)) {
		warn("cannot remove '%s'", drive.name);
		update_partitions(&drive);
		exit(EXIT_SYSTEM);
	}

	unlink(mark);
	if (server.pid && !*find_devices(sysfs_path(server.number, "holders/*")) &&
	    !stop_server(&server))
		fail_errno("%s is removed, but '%s' may not be complete", drive.name, server.image);
	if (!unlink(rule))
		tell_udev(backing);
}
