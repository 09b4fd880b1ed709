/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_SEARCH_H
#define HPACTL_IMAGE_SEARCH_H

#include "image/disk.h"

uint64_t first_data(const struct disk *disk, uint64_t from, uint64_t end, bool thorough);

#endif
