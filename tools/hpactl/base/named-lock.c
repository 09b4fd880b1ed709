// SPDX-License-Identifier: GPL-2.0-only
/* Locks between hpactl processes, by name. A lock ends with the program at the latest. */

#include <zlib.h>

#include "base/named-lock.h"
#include "base/undo.h"

#define LOCK_FILE	RUN_DIRECTORY "/turns"
#define PATIENCE_MS	60000
#define TICK_MS		50

/* Each key locks one byte of an empty file. If two keys share a byte, they only wait. */
static bool set_lock(const char *key, short type)
{
	struct flock lock = {
		.l_type = type, .l_start = crc32(0, (const u8 *)key, strlen(key)), .l_len = 1,
	};
	static int fd = -1;

	if (fd < 0) {
		mkdir(RUN_DIRECTORY, 0700);
		fd = open(LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	}
	if (fd >= 0 && !fcntl(fd, F_OFD_SETLK, &lock))
		return true;
	if (fd < 0 || (errno != EAGAIN && errno != EACCES))
		fail_errno("cannot lock '" LOCK_FILE "'");
	return false;
}

bool try_named_lock(const char *key)
{
	return set_lock(key, F_WRLCK);
}

void release_named_lock(const char *key)
{
	set_lock(key, F_UNLCK);
}

/* Wait until no other hpactl holds the lock @key. @what names it for the user. */
void await_named_lock(const char *key, const char *what)
{
	for (int waited = 0; !try_named_lock(key); waited += TICK_MS) {
		if (waited > PATIENCE_MS)
			fail(EXIT_IN_USE, "another hpactl is still working on '%s'", what);
		stop_if_interrupted(0);
		usleep(TICK_MS * 1000);
	}
}
