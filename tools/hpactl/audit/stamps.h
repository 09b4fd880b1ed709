/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_STAMPS_H
#define HPACTL_AUDIT_STAMPS_H

#include "audit/cases.h"
#include "image/disk.h"

#define MAP_WIDTH	24

/* Bad sectors are those that have survived a wiper, or that an imager has missed. */
struct tally {
	uint64_t stamped[NR_AREAS], bad[NR_AREAS];
	uint64_t misplaced[NR_AREAS];	/* the bad ones that hold the stamp of another */
	char map[MAP_WIDTH + 1];
};

uint64_t stamped_sectors(const struct audit_case *c);
void stamp(const struct audit_case *c, const struct disk *image);
struct tally find_survivors(const struct audit_case *c, const struct disk *image);
struct tally find_missing(const struct audit_case *c, const struct disk *image);
void drop_unstamped(const struct audit_case *c, const char *path);
uint64_t sum(const uint64_t by_area[NR_AREAS]);

#endif
