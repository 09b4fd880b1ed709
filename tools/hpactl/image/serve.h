/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_SERVE_H
#define HPACTL_IMAGE_SERVE_H

#include "image/disk.h"

struct disk serve(const struct disk *image, const char *format, bool read_only);
void keep_server(void);
void end_server(void);

#endif
