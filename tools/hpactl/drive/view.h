/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_VIEW_H
#define HPACTL_DRIVE_VIEW_H

#include "drive/drive.h"

#define WOULD_MOVE "its data would move under that. Stop it first"

void follow_view(struct drive *drive);
uint64_t offset_sectors(const struct drive *drive, bool whole_disk);
void set_view(struct drive *drive, bool offset, uint64_t sectors, const char *if_in_use);

#endif
