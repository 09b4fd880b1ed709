/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_BACKING_H
#define HPACTL_DRIVE_BACKING_H

#include "drive/drive.h"
#include "image/disk.h"

struct disk open_drive(const struct drive *drive, int flags);
dev_t find_backing(const struct drive *drive, uint64_t *start_sector);
struct disk open_backing(const struct drive *drive, int flags, uint64_t *start_sector);
struct disk view_backing(const struct drive *drive, uint64_t *start_sector);
void end_view(const struct disk *disk);

#endif
