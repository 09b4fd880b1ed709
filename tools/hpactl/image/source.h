/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_SOURCE_H
#define HPACTL_IMAGE_SOURCE_H

#include "image/disk.h"

void lock_file(int fd, const char *path, bool read_only);
void refuse_used(const struct disk *disk, bool read_only);
struct disk open_source(const char *path, bool read_only);

#endif
