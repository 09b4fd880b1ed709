/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_CONTAINED_H
#define HPACTL_STATE_CONTAINED_H

#include "image/disk.h"
#include "state/metadata.h"

uint64_t contained_sector(const struct disk *disk);
uint64_t with_room_for_state(uint64_t sectors);
struct stored read_contained(const struct disk *disk);
void refuse_grown(const struct disk *disk);
void keep_end(void);
void clear_end(const struct disk *disk, uint64_t user_sectors, bool force);

#endif
