/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_LOOP_H
#define HPACTL_IMAGE_LOOP_H

#include "image/disk.h"

/* Where a disk's first byte is, below any loop devices and partitions. */
struct origin {
	dev_t device;		/* the block device, or the file's file system */
	ino_t inode;		/* 0 for a block device */
	const char *path;	/* the file's, which another may have taken since */
	off_t offset;
};

struct disk make_loop(const struct disk *disk, unsigned int block_sectors, bool read_only);
bool use_direct_io(const struct disk *loop, const struct disk *image);
dev_t below_loop(dev_t number);
struct origin origin_of(dev_t number);
struct origin origin_of_disk(const struct disk *disk);
void refuse_looped(const struct disk *disk, bool read_only);

#endif
