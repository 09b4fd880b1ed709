// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hold a disk exclusively and erase it ten times, as udisks does, while another process
 * reads it.
 *
 *   busy_erases DEVICE
 */

#include <sched.h>
#include <signal.h>
#include <sys/prctl.h>

#include "security.h"

static _Noreturn void read_forever(const char *path)
{
	int fd = must_open(path, O_RDONLY | O_DIRECT);
	char *buffer = alloc_sectors(256);

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/* Reads fail during an erase. */
	for (;;)
		if (pread(fd, buffer, 256 * SECTOR, 0) < 0)
			sched_yield();
}

int main(int argc, char **argv)
{
	int fd;

	if (argc != 2)
		errx(2, "usage: busy_erases DEVICE");
	if (!fork())
		read_forever(argv[1]);

	fd = must_open(argv[1], O_RDONLY | O_EXCL);
	for (int i = 0; i < 10; i++) {
		send_with_password(fd, 0xf1);
		erase(fd);
	}
	return 0;
}
