// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hold a disk exclusively, fill its page cache, and have it erased with the password 01.
 *
 *   exclusive_erase DEVICE own|other
 *
 * The commands come from the holder itself, or from another process. If they succeed,
 * neither a mapping nor a read may show anything but zeroes.
 */

#include <scsi/sg.h>
#include <sys/wait.h>

#include "stamp.h"

static void send(int fd, __u8 command, __u8 *data)
{
	__u8 cdb[16] = { 0x85, data ? 0x0a : 0x06, data ? 0x06 : 0, [6] = 1, [14] = command };
	struct sg_io_hdr hdr = {
		'S', data ? SG_DXFER_TO_DEV : SG_DXFER_NONE, sizeof(cdb),
		.dxfer_len = data ? SECTOR : 0, .dxferp = data, .cmdp = cdb,
	};

	if (ioctl(fd, SG_IO, &hdr))
		err(1, "SG_IO");
	if (hdr.info & SG_INFO_CHECK)
		errx(1, "%02xh was refused", command);
}

static void erase(int fd)
{
	__u8 data[SECTOR] = { [2] = 1 };

	send(fd, 0xf3, NULL);
	send(fd, 0xf4, data);
}

static void expect_all(const char *buffer, __u64 sectors, enum origin origin, const char *what)
{
	for (__u64 i = 0; i < sectors; i++)
		if (get_stamp(buffer, i).origin != origin)
			errx(1, "%s has other data in sector %llu", what, i);
}

static int erase_from_another_process(const char *path, int held)
{
	int status;

	if (!fork()) {
		close(held);
		erase(must_open(path, O_RDONLY));
		return 0;
	}
	return wait(&status) < 0 || status;
}

int main(int argc, char **argv)
{
	char *map, *buffer;
	__u64 sectors;
	int fd;

	if (argc != 3)
		errx(2, "usage: exclusive_erase DEVICE own|other");
	fd = must_open(argv[1], O_RDWR | O_EXCL);
	if (strcmp(argv[2], "own"))
		return erase_from_another_process(argv[1], fd);

	sectors = size_sectors(fd);
	buffer = alloc_sectors(sectors);
	map = must_map(fd, sectors, PROT_READ | PROT_WRITE);
	expect_all(map, sectors, DISK, "the disk");
	put_stamps(map, HOST, 0, 8, 0);
	must_write(fd, map, 17, 1);

	erase(fd);
	expect_all(map, sectors, ZERO, "the mapping");
	must_read(fd, buffer, 0, sectors);
	expect_all(buffer, sectors, ZERO, "the cache");
	if (fsync(fd))
		err(1, "fsync");
	return 0;
}
