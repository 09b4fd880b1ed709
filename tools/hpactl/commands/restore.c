// SPDX-License-Identifier: GPL-2.0-only
/* restore. It never writes to the hidden area, so it can always be run again. */

#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area.h"
#include "saved/record.h"
#include "saved/unpack.h"

#define UNCHANGED "; nothing was written"

static struct area user;

static void check_record(const struct copy *copy)
{
	const char *name = user.drive.name;

	if (copy->state == NO_COPY)
		fail(EXIT_REFUSED, "%s has no saved copy; 'hpactl save %s' makes one", name, name);
	if (copy->state == UNFINISHED_COPY)
		fail(EXIT_UNSAFE, "the last save of %s was cut short, so it has no whole copy",
		     name);
	if (copy->state == NEWER_COPY)
		fail(EXIT_UNSAFE, "the saved copy of %s needs a newer hpactl", name);
	if (copy->state != WHOLE_COPY)
		fail(EXIT_UNSAFE, "the record of the saved copy of %s is damaged" UNCHANGED, name);
	if (!is_for_drive(copy, &user.drive))
		fail(EXIT_UNSAFE, "the saved copy is for a drive of another size" UNCHANGED ".\n"
		     "It needs a user area of %" PRId64 " sectors and a hidden area of %" PRId64
		     ",\nand %s has %" PRIu64 " and %" PRIu64, copy->user_bytes / SECTOR_BYTES,
		     copy->area_bytes / SECTOR_BYTES, name, hidden_start(&user.drive),
		     user.drive.native_sectors - hidden_start(&user.drive));
}

static void ask(const struct copy *copy)
{
	char answer[16];

	if (!isatty(STDIN_FILENO))
		fail(EXIT_UNSAFE, "this would replace all of the user area of %s with the copy\n"
		     "from %s; add --force to do that", user.drive.name, copy->date);
	fprintf(stderr, "Replace all of the user area of %s with the copy from %s? [y/N] ",
		user.drive.name, copy->date);
	if (!fgets(answer, sizeof(answer), stdin) ||
	    (strcasecmp(answer, "y\n") && strcasecmp(answer, "yes\n")))
		fail(EXIT_UNSAFE, "not restored" UNCHANGED);
}

static void tell_what_is_left(void)
{
	warnx("the user area is only partly restored. The saved copy has not been touched,\n"
	      "so 'hpactl restore %s' can be run again", user.drive.name);
}

void run_restore(const struct request *request)
{
	struct area hidden = find_area(request->words[0], HPA_AREA);
	struct copy copy;

	user = area_beside(&hidden, USER_AREA);
	open_area(&user, O_RDWR, NOBODY);
	hidden = area_beside(&user, HPA_AREA);
	copy = read_record(&hidden);
	check_record(&copy);
	if (!request->force)
		ask(&copy);
	if (!is_intact(&hidden, &copy))
		fail(EXIT_UNSAFE, "the saved copy of %s is damaged" UNCHANGED, user.drive.name);

	push_undo(tell_what_is_left);
	unpack(&user, &hidden, &copy);
	cancel_undo(tell_what_is_left);
	close_written_area();
	printf("Restored the user area of %s from the copy of %s.\n", user.drive.name, copy.date);
}
