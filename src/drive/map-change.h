/* SPDX-License-Identifier: GPL-2.0-only */
/* The page cache and the size during a change of map. */
#ifndef HPA_DRIVE_MAP_CHANGE_H
#define HPA_DRIVE_MAP_CHANGE_H

#include "drive/command.h"

/* Whether there is another map to publish */
static inline bool hpa_remaps(const struct hpa_change *change)
{
	const struct hpa_map *old = &change->old_map, *new = &change->new_map;

	return old->shift_sectors != new->shift_sectors || old->size_sectors != new->size_sectors ||
	       old->closed != new->closed;
}

/* The job's steps for such a change. First write out what is cached, and make buffered I/O wait. */
enum hpa_reason hpa_lock_map(struct hpa_change *change);

/* Put the next state and any new map in force, or refuse. With the device's lock held. */
enum hpa_reason hpa_publish(struct hpa_change *change);

/* If that has been done, resize the disk and wait for the I/O of the old map. */
void hpa_follow_map(struct hpa_change *change, bool published);

/* Undo what is left of the first step. This may need bios to pass through dm. */
void hpa_unlock_map(struct hpa_change *change, bool published);

/* Hide again what a table swap has shown. The device is suspended, so this takes no lock. */
void hpa_restore_size(struct block_device *bdev, sector_t sectors);

#endif
