/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_USERS_H
#define HPACTL_DRIVE_USERS_H

#include "drive/drive.h"

#define SOME_HOLDER	"a mount or a device stacked on it"
#define WOULD_REPLUG	"it has to be unplugged for this. Stop that first, or add --force"

void require_sata_unused(const struct drive *drive, const char *otherwise);
void require_detached(const struct drive *drive);
void require_unused(struct drive *drive, const char *otherwise);

#endif
