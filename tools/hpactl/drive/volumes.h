/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_VOLUMES_H
#define HPACTL_DRIVE_VOLUMES_H

#include "drive/drive.h"

void warn_of_volumes(const struct drive *drive);

#endif
