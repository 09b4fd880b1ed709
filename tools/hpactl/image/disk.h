/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_DISK_H
#define HPACTL_IMAGE_DISK_H

#include "base/basics.h"

/* An open file or block device */
struct disk {
	int fd;
	const char *path;	/* for messages */
	dev_t number;		/* 0 for a file */
	off_t bytes;
	uint64_t sectors;	/* in its whole blocks */
	unsigned int block_sectors;
	off_t start;		/* for looking over a part of it, whose size the above then give */
	bool lenient;		/* it is only being looked over, so a read may fail */
};

struct disk describe(int fd, const char *path);
struct disk open_disk(const char *path, int flags);
unsigned int failed_reads(void);
void read_disk(const struct disk *disk, void *data, size_t bytes, off_t offset);
void verify_write(const struct disk *disk, const void *data, size_t bytes, off_t offset);
int claim(const struct disk *disk, bool read_only);

#endif
