// SPDX-License-Identifier: GPL-2.0-only
/* The first step of create: looking at the disk. */

#include "commands/findings.h"
#include "image/layout.h"
#include "image/search.h"
#include "saved/record.h"

struct findings examine(const struct disk *disk, const struct state_file *file)
{
	struct findings found = {
		disk->sectors, disk->block_sectors, disk->bytes, *file, read_contained(disk),
		.gpt_end = gpt_end(disk),
		.layout_end = layout_end(disk),
		.copy_cap = cap_of_copy_on(disk),
	};
	uint64_t end = found.gpt_end ?: found.layout_end;

	if (end && end < disk->sectors)
		found.later_data = first_data(disk, end, disk->sectors, false);
	if (found.later_data == disk->sectors)
		found.later_data = 0;
	if (!file->exists && !found.contained.stored.present)
		found.left_behind = read_left_behind(disk);
	return found;
}
