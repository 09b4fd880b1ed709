// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hold a disk exclusively, fill its page cache, and have it erased with the password 01.
 *
 *   exclusive_erase DEVICE own|other|inherited|unheld [NODE]
 *
 * The commands come from the holder itself, from another process, or from a child that has
 * the holder's open too. After the holder's own, neither a mapping nor a read may show
 * anything but zeroes. With "unheld" there is no holder. The commands of another process
 * and with NODE those of the holder go through a second open, of NODE if it is given.
 */

#include <sys/wait.h>

#include "security.h"

static void expect_all(const char *buffer, __u64 sectors, enum origin origin, const char *what)
{
	for (__u64 i = 0; i < sectors; i++)
		if (get_stamp(buffer, i).origin != origin)
			errx(1, "%s has other data in sector %llu", what, i);
}

static int erase_from_child(const char *path, int unwanted_fd)
{
	int status;

	if (!fork()) {
		close(unwanted_fd);
		erase(must_open(path, O_RDWR));
		return 0;
	}
	return wait(&status) < 0 || status;
}

int main(int argc, char **argv)
{
	const char *node = argc == 4 ? argv[3] : argv[1];
	char *map, *buffer;
	__u64 sectors;
	int fd;

	if (argc != 3 && argc != 4)
		errx(2, "usage: exclusive_erase DEVICE own|other|inherited|unheld [NODE]");
	fd = must_open(argv[1], O_RDWR | (strcmp(argv[2], "unheld") ? O_EXCL : 0));
	if (strcmp(argv[2], "own"))
		return erase_from_child(node, strcmp(argv[2], "inherited") ? fd : -1);

	sectors = size_sectors(fd);
	buffer = alloc_sectors(sectors);
	map = must_map(fd, sectors, PROT_READ | PROT_WRITE);
	expect_all(map, sectors, DISK, "the disk");
	put_stamps(map, HOST, 0, 8, 0);
	must_write(fd, map, 17, 1);
	/* A SATA disk refuses an erase while it has cached writes. */
	if (strstr(argv[1], "/dev/sd") && fsync(fd))
		err(1, "fsync");

	erase(argc == 4 ? must_open(node, O_RDWR) : fd);
	expect_all(map, sectors, ZERO, "the mapping");
	must_read(fd, buffer, 0, sectors);
	expect_all(buffer, sectors, ZERO, "the cache");
	if (fsync(fd))
		err(1, "fsync");
	return 0;
}
