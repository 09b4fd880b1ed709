// SPDX-License-Identifier: GPL-2.0-only
/* attach and detach. */

#include "cli/request.h"
#include "commands/commands.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/sata-disk.h"
#include "drive/sata.h"
#include "drive/users.h"
#include "drive/view.h"
#include "drive/volumes.h"

void run_attach(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	attach_sata(&drive);
	warn_of_volumes(&drive);
	puts(must_sata_path(&drive));
}

void run_detach(const struct request *request)
{
	struct drive drive = find_drive(request->words[0]);

	if (!request->force)
		require_sata_unused(&drive, "stop that first");
	detach_sata(&drive);
	follow_view(&drive);
}
