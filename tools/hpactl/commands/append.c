// SPDX-License-Identifier: GPL-2.0-only
/* create --append: where the cap goes, and how far the image grows. */

#include "base/text.h"
#include "cli/size.h"
#include "commands/append.h"
#include "state/contained.h"

static uint64_t grown_sectors(const struct request *request, const struct before_append *disk,
			      uint64_t user_sectors)
{
	uint64_t sectors = user_sectors +
			   appended_for(request->append, user_sectors, disk->block_sectors);

	return disk->self_contained ? with_room_for_state(sectors) : sectors;
}

/* The same command line makes the same drive again, as it does with --hide. */
static struct append keep_hidden_area(const struct request *request,
				      const struct before_append *disk)
{
	const struct stored *stored = &disk->stored;
	uint64_t sectors = stored->native_sectors;

	if (grown_sectors(request, disk, stored->max_sectors) !=
	    (disk->self_contained ? with_room_for_state(sectors) : sectors))
		fail(EXIT_UNSAFE, "'%s' already has a hidden area of %s.\n"
		     "Leave out --append to keep it, or run 'hpactl unhide' first",
		     request->words[1], human(sectors - stored->max_sectors));
	return (struct append) { stored->max_sectors };
}

struct append plan_append(const struct request *request, const struct before_append *disk)
{
	const struct stored *stored = &disk->stored;
	struct append append;

	if (stored->present && (stored->native_sectors != disk->medium_sectors ||
				stored->overlay_sectors))
		fail(EXIT_UNSAFE, "the state of '%s' %s.\nLeave out --append", request->words[1],
		     stored->overlay_sectors ? "has an overlay, which would have to move" :
					       "is damaged, or is for a disk of another size");
	if (stored->max_sectors < stored->native_sectors)
		return keep_hidden_area(request, disk);
	if (stored->present && (disk->self_contained || stored->needed_features || stored->damaged))
		fail(EXIT_UNSAFE, "the state of '%s' would be lost if the image grew.\n"
		     "Use --hide in place of --append", request->words[1]);

	/* An image may end inside a block, and those bytes are the system's too. */
	append.boundary = roundup(howmany(disk->bytes, SECTOR_BYTES), disk->block_sectors);
	append.bytes = grown_sectors(request, disk, append.boundary) * SECTOR_BYTES;
	return append;
}
