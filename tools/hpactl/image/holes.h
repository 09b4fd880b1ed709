/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_HOLES_H
#define HPACTL_IMAGE_HOLES_H

#include "image/disk.h"

#define HOLE_BYTES	4096

struct extent {
	off_t start, end;
};

struct holes {
	int fd;			/* a file to ask, or -1 */
	off_t offset;		/* of the disk in that, or in the map */
	FILE *map;		/* or else what qemu-img prints, or NULL */
	pid_t mapper;
	struct extent data;	/* the last that it printed */
};

struct holes open_holes(const struct disk *disk);
void close_holes(struct holes *holes);
struct extent next_data(struct holes *holes, off_t from, off_t end);

#endif
