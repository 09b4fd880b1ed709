/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The maps and the writes of a race, and whether a sector agrees with them.
 *
 * Time is counted in changes. A write that ran from time A to time B may land
 * where any map from A to B puts it, and nowhere else.
 */
#ifndef LEDGER_H
#define LEDGER_H

#include <stdatomic.h>

#include "stamp.h"

#define MAX_WRITES	40000000
#define MAX_CHANGES	2000000

static struct map {
	__u64 size, shift;
} maps[MAX_CHANGES + 2];

/* A stamp's epoch is an index here. A write that is still running has no last map. */
static struct {
	atomic_int first, last;
	atomic_int disk;	/* the map under which its SATA disk was opened, or 0 */
} writes[MAX_WRITES];

/* The map in force, or during a command the map to come */
static atomic_int newest;

/* Where the drive is on the image, in sectors */
static __u64 start, native;

static inline bool belongs(struct stamp stamp, __u64 at)
{
	if (stamp.origin != HOST)
		return stamp.origin == DISK && stamp.sector == at;
	/* Such a disk has one shift for life, but can write beyond a cap once that is lifted. */
	if (writes[stamp.epoch].disk)
		return start + (stamp.sector + maps[writes[stamp.epoch].disk].shift) % native == at;
	for (int i = writes[stamp.epoch].first; i <= (writes[stamp.epoch].last ?: newest); i++)
		if (stamp.sector < maps[i].size &&
		    start + (stamp.sector + maps[i].shift) % native == at)
			return true;
	return false;
}

/*
 * Return a stamp that should not be in the sector @at, or NULL.
 *
 * Linux lets a write change a page while the page is being written back, so a
 * sector can stay on the disk torn at any byte. A stamp that is cut is part one
 * write's and part another's, and tells nothing. Each whole one has to belong.
 */
static inline const struct stamp *find_stray(const void *sector, __u64 at)
{
	const struct stamp *stamps = sector, *last = NULL;

	for (size_t i = 0; i < SECTOR / sizeof(*stamps); i++) {
		if (stamps[i].check != check_of(stamps[i]) ||
		    (last && last->check == stamps[i].check))
			continue;
		last = &stamps[i];
		if (!belongs(*last, at))
			return last;
	}
	return last ? NULL : stamps;
}

#endif
