/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_FORMAT_H
#define HPACTL_IMAGE_FORMAT_H

#include "image/disk.h"

struct format {
	const char *what;
	const char *name;	/* for --format, or NULL */
	const char *unpack;	/* otherwise, the program that does it */
};

bool needs_server(const char *format);
const struct format *format_of_head(const void *head, size_t bytes);
const struct format *format_of(const struct disk *disk);

#endif
