// SPDX-License-Identifier: GPL-2.0-only
/* offset and reset: the commands that can move data. */

#include "hpactl.h"

#define WOULD_MOVE "its data would move under that. Stop it first, or add --force"

/* Bring up to date what depends on the contents that the drive shows. */
void follow_view(struct drive *drive)
{
	bool complete = update_partitions(drive);

	follow_sata(drive, false);
	tell_udev(drive->number);
	if (!complete)
		fail(EXIT_SYSTEM, "that is done, but %s lacks a partition node", drive->name);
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

void run_offset(const struct request *request)
{
	bool on = !strcmp(request->words[1], "on");
	struct drive drive;
	uint64_t sectors;

	if (!on && strcmp(request->words[1], "off"))
		fail(EXIT_USAGE, "offset is 'on' or 'off', not '%s'", request->words[1]);
	if (!on && request->whole_disk)
		fail(EXIT_USAGE, "--whole-disk goes with 'on'; see also 'unhide --temporary'");

	drive = find_drive(request->words[0]);
	if (on)
		sectors = drive.native_sectors - (request->whole_disk ? 0 : drive.nv_max_sectors);
	else
		sectors = drive.offset ? drive.nv_max_sectors : drive.max_sectors;
	set_view(&drive, on, sectors, request->force ? NULL : WOULD_MOVE);
	print_summary(&drive);
}

void run_reset(const struct request *request)
{
	const char *kind = request->words[1];
	bool soft = !strcmp(kind, "soft"), moves;
	struct drive drive;

	if (!soft && strcmp(kind, "hard") && strcmp(kind, "power"))
		fail(EXIT_USAGE, "a reset is 'soft', 'hard' or 'power', not '%s'", kind);

	drive = find_drive(request->words[0]);
	moves = drive.offset && (!soft || !strcmp(status_value(&drive, "revert"), "on"));
	/* A drive that locks itself takes its data away too. */
	moves |= !strcmp(kind, "power") && password_is(&drive, "unlocked");
	if (moves && !request->force)
		require_unused(&drive, WOULD_MOVE);
	else if (!request->force && (!strcmp(kind, "power") ||
				     (!soft && drive.max_sectors != drive.nv_max_sectors)))
		require_sata_unused(&drive, WOULD_REPLUG);
	if (moves)
		command_without_partitions(&drive, text("reset %s", kind));
	else
		command(&drive, text("reset %s", kind));
	follow_view(&drive);
	print_summary(&drive);
}
