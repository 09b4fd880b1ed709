/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_REMOVAL_H
#define HPACTL_DRIVE_REMOVAL_H

#include "drive/drive.h"

void remove_drive(struct drive *drive);

#endif
