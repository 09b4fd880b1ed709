/* SPDX-License-Identifier: GPL-2.0-only */
/* DATA SET MANAGEMENT, whose one use is TRIM. */
#ifndef HPA_TRIM_TRIM_H
#define HPA_TRIM_TRIM_H

#include "ata/drive.h"

/* In its one sector of data */
#define HPA_TRIM_RANGES	64

void hpa_announce_trim(const struct hpa_drive *drive, u8 *id);

/* This does not see the data. The caller does the rest, with the function below. */
enum hpa_reason hpa_trim(struct hpa_drive *drive, struct hpa_command *cmd);

/**
 * hpa_plan_trim() - check one range as a write would be checked, and list where it lands
 * @map: the map in force when the command came
 * @block_shift: the drive's
 * @data: the command's
 * @index: which range
 * @io: gets a write of those sectors; of none, if the range is unused
 */
enum hpa_reason hpa_plan_trim(const struct hpa_map *map, unsigned int block_shift, const u8 *data,
			      unsigned int index, struct hpa_io *io);

#endif
