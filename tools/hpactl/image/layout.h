/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_LAYOUT_H
#define HPACTL_IMAGE_LAYOUT_H

#include "image/disk.h"

struct partition {
	int number;
	uint64_t start, sectors;
	bool extended;
};

struct partition *list_partitions(const struct disk *disk);
uint64_t layout_end(const struct disk *disk);
bool holds_type(const struct disk *disk, uint64_t sectors, char *type);
unsigned int other_sector_size(const struct disk *disk);
const char *find_cut(const struct disk *disk, uint64_t sectors);

#endif
