// SPDX-License-Identifier: GPL-2.0-only
/*
 * Let a direct read or write of a page fail on a stalled device, use its buffer for
 * something else, and end the stall. The buffer must not change after that.
 *
 *   late_io read|write DEVICE SECTOR SUSPENDED_NAME
 */

#include "dm.h"

#define SECTORS	8
#define BYTES	(SECTORS * SECTOR)

int main(int argc, char **argv)
{
	char *buffer = alloc_sectors(SECTORS), *other = alloc_sectors(SECTORS);
	__u64 sector;
	ssize_t bytes;
	int fd;

	if (argc != 5)
		errx(2, "usage: late_io read|write DEVICE SECTOR SUSPENDED_NAME");
	fd = must_open(argv[2], O_RDWR | O_DIRECT);
	sector = number(argv[3]);

	put_stamps(buffer, HOST, sector, SECTORS, 0);
	bytes = strcmp(argv[1], "read") ? pwrite(fd, buffer, BYTES, sector * SECTOR) :
					  pread(fd, buffer, BYTES, sector * SECTOR);
	if (bytes >= 0 || errno != EIO)
		err(1, "the %s should have failed, and gave %zd", argv[1], bytes);
	memset(buffer, 'x', BYTES);

	/* The disk takes I/O again once the late one has ended. */
	must(dm_resume(argv[4]));
	for (int tries = 0; pread(fd, other, BYTES, 0) != BYTES; tries++, usleep(100000))
		if (tries == 1200)
			err(1, "the disk has not come back");
	if (buffer[0] != 'x' || memcmp(buffer, buffer + 1, BYTES - 1))
		errx(1, "the buffer has changed");
	return 0;
}
