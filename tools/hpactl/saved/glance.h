/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_SAVED_GLANCE_H
#define HPACTL_SAVED_GLANCE_H

#include "saved/record.h"

/* What a hidden area holds, by its first sector and its last */
struct glance {
	bool has_system;
	struct copy copy;
};

bool starts_frame(const char *sector);
bool is_boot_sector(const char *sector);
struct glance glance_at(const struct drive *drive);

#endif
