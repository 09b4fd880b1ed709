/* SPDX-License-Identifier: GPL-2.0-only */
/* What I/O meets on the medium, and does to it. */
#ifndef HPA_HEALTH_MEDIUM_H
#define HPA_HEALTH_MEDIUM_H

#include "ata/drive.h"
#include "features/health/health.h"

/**
 * hpa_use_medium() - apply a command's I/O to the bad sectors
 * @drive: the drive
 * @cmd: a command or a bio whose I/O has been planned, and is about to start
 * @in_part: the sectors before one that fails can still be transferred. If there are any,
 *	the I/O is shortened to them, and its @failure is set.
 *
 * If this sets the I/O's @heals, call hpa_heal() once the write has succeeded.
 *
 * Return: %HPA_OK, or why there is no I/O to start.
 */
enum hpa_reason hpa_use_medium(struct hpa_drive *drive, struct hpa_command *cmd, bool in_part);

/* These sectors, none of which is dead, have been written. */
void hpa_heal(struct hpa_health *health, u64 start, u64 end);

enum hpa_reason hpa_write_uncorrectable(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
