/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_SATA_H
#define HPACTL_DRIVE_SATA_H

#include "drive/drive.h"

void follow_sata(struct drive *drive, bool has_other_data);
void attach_sata(struct drive *drive);
void detach_sata(struct drive *drive);

#endif
