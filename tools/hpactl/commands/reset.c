// SPDX-License-Identifier: GPL-2.0-only
/* reset. */

#include "base/text.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/command.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/summary.h"
#include "drive/users.h"
#include "drive/view.h"

void run_reset(const struct request *request)
{
	const char *kind = request->words[1];
	bool soft = !strcmp(kind, "soft"), moves, shrinks;
	struct drive drive;

	if (!soft && strcmp(kind, "hard") && strcmp(kind, "power"))
		fail(EXIT_USAGE, "a reset is 'soft', 'hard' or 'power', not '%s'", kind);

	drive = find_drive(request->words[0]);
	moves = drive.offset && (!soft || !strcmp(status_value(&drive, "revert"), "on"));
	/* A drive that locks itself takes its data away too. */
	moves |= !strcmp(kind, "power") && password_is(&drive, "unlocked");
	shrinks = !soft && drive.max_sectors > drive.nv_max_sectors;
	if (moves && !request->force)
		require_unused(&drive, WOULD_MOVE);
	else if (!request->force && (!strcmp(kind, "power") ||
				     (!soft && drive.max_sectors != drive.nv_max_sectors)))
		require_sata_unused(&drive, WOULD_REPLUG);
	if (moves || shrinks)
		command_without_partitions(&drive, text("reset %s", kind));
	else
		command(&drive, text("reset %s", kind));
	follow_view(&drive);
	print_summary(&drive);
}
