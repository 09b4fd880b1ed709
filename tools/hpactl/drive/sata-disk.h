/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_SATA_DISK_H
#define HPACTL_DRIVE_SATA_DISK_H

#include "drive/drive.h"

dev_t sata_disk(const struct drive *drive);
char *sata_path(const struct drive *drive);
char *must_sata_path(const struct drive *drive);
void set_read_only(const char *path, bool read_only);

#endif
