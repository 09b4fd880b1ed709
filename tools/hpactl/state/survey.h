/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_STATE_SURVEY_H
#define HPACTL_STATE_SURVEY_H

#include "image/disk.h"
#include "state/metadata.h"
#include "state/state-file.h"

void check_format(const struct disk *source, const struct state_file *file);
void check_sector_size(const struct disk *disk, const struct disk *source,
		       const struct state_file *file);
void check_cap(const struct disk *disk, const char *state_path, uint64_t sectors);
void check_for_lost_state(const struct disk *disk, uint64_t native_sectors, uint64_t boundary);
void refuse_stale_sanitize(const struct disk *disk, const struct stored *stored, const char *path);

#endif
