// SPDX-License-Identifier: GPL-2.0-only
/* remove. */

#include "commands/commands.h"
#include "drive/mapper.h"
#include "drive/removal.h"
#include "drive/unfinished.h"

void run_remove(const struct request *request)
{
	struct drive drive;

	if (take_name(request->words[0]) && !name_is_taken(request->words[0]))
		return;
	drive = find_drive(request->words[0]);
	remove_drive(&drive);
}
