/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_STACKED_H
#define HPACTL_DRIVE_STACKED_H

#include "drive/drive.h"

const char *device_name(dev_t number);
dev_t *find_stacked_behind(const struct drive *drive);
const char *stacked_behind(const struct drive *drive);
void require_none_behind(const struct drive *drive, const char *otherwise);

#endif
