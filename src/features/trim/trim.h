/* SPDX-License-Identifier: GPL-2.0-only */
/* DATA SET MANAGEMENT, whose one use is TRIM. */
#ifndef HPA_TRIM_TRIM_H
#define HPA_TRIM_TRIM_H

#include "ata/drive.h"

/* In its one sector of data */
#define HPA_TRIM_RANGES	64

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

extern const struct hpa_rules hpa_trim_rules;

#endif
