/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_SURVEY_H
#define HPACTL_STATE_SURVEY_H

#include "image/disk.h"
#include "state/metadata.h"
#include "state/state-file.h"

void check_format(const struct disk *source, const struct state_file *file);
void check_sector_size(const struct disk *disk, const struct disk *source,
		       const struct state_file *file);

#endif
