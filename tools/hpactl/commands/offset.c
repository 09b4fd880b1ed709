// SPDX-License-Identifier: GPL-2.0-only
/* offset. */

#include "cli/request.h"
#include "commands/commands.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/summary.h"
#include "drive/view.h"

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
		sectors = offset_sectors(&drive, request->whole_disk);
	else
		sectors = drive.offset ? drive.nv_max_sectors : drive.max_sectors;
	set_view(&drive, on, sectors, request->force ? NULL : WOULD_MOVE);
	print_summary(&drive);
}
