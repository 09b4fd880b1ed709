/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two kinds of erase share. The caller does the writing. */
#ifndef HPA_ATA_ERASE_H
#define HPA_ATA_ERASE_H

#include "ata/drive.h"

/**
 * hpa_blocks_to_erase() - how much an erase covers, from the start of the medium
 * @drive: as the command that starts it has left it
 */
u64 hpa_blocks_to_erase(const struct hpa_drive *drive);

/**
 * hpa_end_erase() - the state after an erase
 * @drive: one that is erasing
 * @succeeded: all is written, and on stable storage
 */
void hpa_end_erase(struct hpa_drive *drive, bool succeeded);

#endif
