// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tell the kernel of a partition, with no table on the disk. Not every system has addpart.
 *
 *   add_partition DEVICE NUMBER SECTOR COUNT
 */

#include <linux/blkpg.h>

#include "stamp.h"

int main(int argc, char **argv)
{
	struct blkpg_partition part = {};
	struct blkpg_ioctl_arg arg = { BLKPG_ADD_PARTITION, 0, sizeof(part), &part };

	if (argc != 5)
		errx(2, "usage: add_partition DEVICE NUMBER SECTOR COUNT");
	part.pno = number(argv[2]);
	part.start = number(argv[3]) * SECTOR;
	part.length = number(argv[4]) * SECTOR;
	if (ioctl(must_open(argv[1], O_RDONLY), BLKPG, &arg))
		err(1, "%s", argv[1]);
	return 0;
}
