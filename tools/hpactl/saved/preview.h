/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_PREVIEW_H
#define HPACTL_SAVED_PREVIEW_H

#include "saved/record.h"

/* What a hidden area holds, by a few of its sectors */
struct preview {
	bool has_system;
	struct copy copy;
	off_t system_end;	/* where the copies begin, or else the area's end */
};

bool starts_frame(const char *sector);
bool is_boot_sector(const char *sector);
off_t start_of_copies(const struct copy *copy, const char *first_sector);
struct preview preview_of(const struct drive *drive);
uint64_t hidden_system_sectors(struct drive *drive, bool whole_disk);

#endif
