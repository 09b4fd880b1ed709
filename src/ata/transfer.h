/* SPDX-License-Identifier: GPL-2.0-only */
/* READ, WRITE and VERIFY. */
#ifndef HPA_ATA_TRANSFER_H
#define HPA_ATA_TRANSFER_H

#include "ata/drive.h"
#include "ata/taskfile.h"

/*
 * Check @blocks at @lba as a bio would be checked, and list where they land.
 * The caller has set the kind of I/O.
 */
enum hpa_reason hpa_plan_io(const struct hpa_drive *drive, struct hpa_command *cmd,
			    u64 lba, u32 blocks);

enum hpa_reason hpa_transfer(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_transfer_ext(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_transfer_queued(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
