// SPDX-License-Identifier: GPL-2.0-only
/* hide and unhide. */

#include "base/text.h"
#include "cli/request.h"
#include "cli/size.h"
#include "commands/commands.h"
#include "drive/cap.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/summary.h"
#include "drive/view.h"

void run_hide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);
	const char *size = request->words[1];
	uint64_t sectors;

	/* "32 MiB", without the quotes */
	if (request->nr_words > 2)
		size = text("%s %s", size, request->words[2]);
	if (request->visible)
		sectors = visible_for(request->visible, drive.native_sectors, drive.block_sectors);
	else
		sectors = boundary_for(size, drive.native_sectors, drive.block_sectors);
	hide_from(&drive, sectors, !request->temporary, request->force);
	follow_view(&drive);
	print_summary(&drive);
}

void run_unhide(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	hide_from(&drive, drive.native_sectors, !request->temporary, request->force);
	follow_view(&drive);
	print_summary(&drive);
}
