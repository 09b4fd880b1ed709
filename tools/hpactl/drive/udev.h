/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_UDEV_H
#define HPACTL_DRIVE_UDEV_H

#include "drive/drive.h"
#include "image/disk.h"

char *udev_rule_file(const struct drive *drive);
void tell_udev(dev_t number);
void demote_in_udev(const struct drive *drive, dev_t source, const struct disk *disk);

#endif
