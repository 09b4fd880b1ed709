/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_CONTAINED_H
#define HPACTL_STATE_CONTAINED_H

#include "image/gpt.h"
#include "state/metadata.h"

#define STATE_SECTORS		(STATE_BYTES / SECTOR_BYTES)
#define SLOT_SECTORS		(STATE_SECTORS / 2)
/* What a new self-contained disk has after its drive */
#define CONTAINED_SECTORS	(STATE_SECTORS + GPT_TAIL_BYTES / SECTOR_BYTES)

struct contained {
	uint64_t sector;	/* where the metadata is or would be; 0 if there is no room */
	struct stored stored;
};

/* The start of the last @kept_sectors of a disk's whole slots, or 0 */
static inline uint64_t place_before(uint64_t disk_sectors, uint64_t kept_sectors)
{
	disk_sectors -= disk_sectors % SLOT_SECTORS;
	return disk_sectors - MIN(kept_sectors, disk_sectors);
}

/* The size of the smallest disk whose drive has at least @sectors */
static inline uint64_t with_room_for_state(uint64_t sectors)
{
	return roundup(sectors, SLOT_SECTORS) + CONTAINED_SECTORS;
}

struct contained read_contained(const struct disk *disk);
struct stored read_left_behind(const struct disk *disk);
void keep_end(void);
void clear_end(const struct disk *disk, uint64_t user_sectors, bool force);

#endif
