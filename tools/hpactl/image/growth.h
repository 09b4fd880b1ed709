/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_GROWTH_H
#define HPACTL_IMAGE_GROWTH_H

#include "image/disk.h"

void check_growable(const struct disk *image, const char *format);
off_t size_before_growth(const struct disk *image, const struct disk *disk);
void grow_image(const struct disk *image, const char *format, off_t old_bytes, off_t new_bytes);
void keep_growth(void);
void forget_growth(const struct disk *image);

#endif
