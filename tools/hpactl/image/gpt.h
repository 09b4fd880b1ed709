/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_IMAGE_GPT_H
#define HPACTL_IMAGE_GPT_H

#include "image/disk.h"

/*
 * A tool that "repairs" the GPT of a raw disk writes its backup to the end: 16.5 KiB, or 20 KiB
 * with 4096-byte sectors. Nothing that is stored only once may be this near to the end.
 */
#define GPT_TAIL_BYTES	(24 << 10)

bool gpt_is_too_large(const struct disk *disk);
uint64_t gpt_end(const struct disk *disk);
bool gpt_fits(const struct disk *disk, uint64_t sectors);
uint64_t spare_gpt_start(const struct disk *disk);
off_t skip_backup_gpt(const struct disk *disk, off_t at);
void move_backup_gpt(const struct disk *disk, uint64_t old_sectors);

#endif
