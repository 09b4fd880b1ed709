// SPDX-License-Identifier: GPL-2.0-only
/*
 * Clearing up after a create that was killed.
 *
 * Create leaves a mark under the drive's name for as long as it works, and holds that name's
 * lock. So a mark whose lock is free belongs to a create that never ended.
 */

#include <glob.h>

#include "base/named-lock.h"
#include "base/text.h"
#include "base/undo.h"
#include "drive/mapper.h"
#include "drive/removal.h"
#include "drive/unfinished.h"

#define MARK_PREFIX RUN_DIRECTORY "/unfinished-"

static const char *own_name;

static char *mark_of(const char *name)
{
	return text(MARK_PREFIX "%s", name);
}

static void remove_unusable_devices(const char *name)
{
	const char *setup = setup_name(name);

	if ((name_is_taken(setup) && !remove_mapping(setup)) ||
	    (lacks_table(name) && !remove_mapping(name)))
		fail_errno("cannot remove what a killed create of '%s' has left", name);
}

/*
 * Wait for any other hpactl that is making or removing a drive of this name. If a create
 * of it was killed, remove all that is left of that, and return true.
 */
bool take_name(const char *name)
{
	struct drive drive;

	await_named_lock(mark_of(name), name);
	if (access(mark_of(name), F_OK))
		return false;
	warnx("an earlier create of '%s' was cut short; clearing up after it", name);
	remove_unusable_devices(name);
	if (look_up(&drive, name))
		remove_drive(&drive);
	unlink(mark_of(name));
	return true;
}

static void visit_unfinished(void (*act)(const char *name))
{
	glob_t marks = {};

	glob(MARK_PREFIX "*", 0, NULL, &marks);
	for (size_t i = 0; i < marks.gl_pathc; i++) {
		const char *mark = marks.gl_pathv[i];

		if (!try_named_lock(mark))
			continue;
		if (!access(mark, F_OK))
			act(mark + strlen(MARK_PREFIX));
		release_named_lock(mark);
	}
	globfree(&marks);
}

/* A setup drive holds its disk, which another name may want now. Call after take_name(). */
void clear_up_other_names(void)
{
	visit_unfinished(remove_unusable_devices);
}

static void warn_of(const char *name)
{
	warnx("the create of '%s' was cut short. Run it again, or run 'hpactl remove %s'", name,
	      name);
}

void warn_of_unfinished(void)
{
	visit_unfinished(warn_of);
}

/* A setup drive that cannot be removed keeps its mark. */
static void remove_mark(void)
{
	if (!name_is_taken(setup_name(own_name)))
		unlink(mark_of(own_name));
}

/* Needs take_name(). The mark stays until mark_finished(), or until the program fails. */
void mark_unfinished(const char *name)
{
	own_name = name;
	push_undo(remove_mark);
	if (mknod(mark_of(name), S_IFREG | 0600, 0))
		fail_errno("cannot make '%s'", mark_of(name));
}

void mark_finished(void)
{
	cancel_undo(remove_mark);
	remove_mark();
}
