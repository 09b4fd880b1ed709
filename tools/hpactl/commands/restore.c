// SPDX-License-Identifier: GPL-2.0-only
/* restore and check. Neither writes to the hidden area, so a restore can always be run again. */

#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area.h"
#include "drive/command.h"
#include "saved/record.h"
#include "saved/unpack.h"

#define UNCHANGED "; nothing was written"

static struct area user;

static struct copy find_copy(const struct area *hidden)
{
	const struct drive *drive = &hidden->drive;
	struct copy copy = read_record(hidden);
	const char *name = drive->name;

	if (copy.state == NO_COPY)
		fail(EXIT_REFUSED, "%s has no saved copy; 'hpactl save %s' makes one", name, name);
	if (copy.state == UNFINISHED_COPY)
		fail(EXIT_UNSAFE, "the last save of %s was cut short, so it has no whole copy",
		     name);
	if (copy.state == NEWER_COPY)
		fail(EXIT_UNSAFE, "the saved copy of %s needs a newer hpactl", name);
	if (copy.state != WHOLE_COPY)
		fail(EXIT_UNSAFE, "the record of the saved copy of %s is damaged" UNCHANGED, name);
	if (!is_for_drive(&copy, drive))
		fail(EXIT_UNSAFE, "the saved copy is for a drive of another size" UNCHANGED ".\n"
		     "It needs a user area of %" PRId64 " sectors and a hidden area of %" PRId64
		     ",\nand %s has %" PRIu64 " and %" PRIu64, copy.user_bytes / SECTOR_BYTES,
		     copy.area_bytes / SECTOR_BYTES, name, hidden_start(drive),
		     drive->native_sectors - hidden_start(drive));
	return copy;
}

static void require_intact(const struct area *hidden, const struct copy *copy)
{
	if (!is_intact(hidden, copy))
		fail(EXIT_UNSAFE, "the saved copy of %s is damaged" UNCHANGED, hidden->drive.name);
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

/* @what is 0 or RESTORE_UNFINISHED. */
static void mark_user_area(struct drive *drive, enum unfinished what)
{
	struct note note = drive->note;

	note.unfinished = (note.unfinished & ~USER_AREA_UNFINISHED) | what;
	store_note(drive, note);
}

static void abandon(const char *name)
{
	user = find_area(name, USER_AREA);
	if (!unfinished_work(&user.drive, USER_AREA_UNFINISHED))
		fail(EXIT_REFUSED, "%s has no unfinished restore or import", user.drive.name);
	open_area(&user, O_RDWR, NOBODY);
	mark_user_area(&user.drive, 0);
	close_written_area();
	printf("The user area of %s stays as it is.\n", user.drive.name);
}

void run_restore(const struct request *request)
{
	struct area hidden;
	struct copy copy;

	if (request->abandon) {
		abandon(request->words[0]);
		return;
	}
	hidden = find_area(request->words[0], HPA_AREA);
	user = area_beside(&hidden, USER_AREA);
	open_area(&user, O_RDWR, NOBODY);
	hidden = area_beside(&user, HPA_AREA);
	copy = find_copy(&hidden);
	if (!request->force)
		ask(&copy);
	require_intact(&hidden, &copy);

	mark_user_area(&user.drive, RESTORE_UNFINISHED);
	push_undo(tell_what_is_left);
	unpack(&user, &hidden, &copy);
	cancel_undo(tell_what_is_left);
	mark_user_area(&user.drive, 0);
	close_written_area();
	printf("Restored the user area of %s from the copy of %s.\n", user.drive.name, copy.date);
}

void run_check(const struct request *request)
{
	struct area hidden = find_area(request->words[0], HPA_AREA);
	struct copy copy;

	open_area(&hidden, O_RDONLY, ANYBODY_EVEN_IF_FROZEN);
	copy = find_copy(&hidden);
	require_intact(&hidden, &copy);
	printf("The saved copy of %s, from %s, is whole.\n", hidden.drive.name, copy.date);
}
