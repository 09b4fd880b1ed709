// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scan a SCSI host once its disk has gone, again and again until the host has too.
 * It runs in real time, so as to come between any two steps of the removal.
 *
 *   scan_again SCAN_FILE DISK
 */

#include <sched.h>

#include "stamp.h"

int main(int argc, char **argv)
{
	struct sched_param priority = { 1 };
	int fd;

	if (argc != 3)
		errx(2, "usage: scan_again SCAN_FILE DISK");
	fd = must_open(argv[1], O_WRONLY);
	if (sched_setscheduler(0, SCHED_FIFO, &priority))
		err(1, "sched_setscheduler");
	puts("ready");
	fflush(stdout);

	while (!access(argv[2], F_OK))
		usleep(1000);
	while (pwrite(fd, "- - -", 5, 0) > 0 || errno != ENODEV)
		usleep(200);
	return 0;
}
