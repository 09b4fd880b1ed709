/* SPDX-License-Identifier: GPL-2.0-only */
/* What the two kinds of erase share. The caller does the writing. */
#ifndef HPA_ERASE_ERASE_H
#define HPA_ERASE_ERASE_H

#include "ata/drive.h"

/**
 * hpa_blocks_to_erase() - how much an erase covers, from the start of the medium
 * @drive: as the command that starts it has left it
 */
u64 hpa_blocks_to_erase(const struct hpa_drive *drive);

#define HPA_SKIPPED_STRETCHES	3

/**
 * struct hpa_erase_plan - what an erase is to write, from the start of the medium
 * @sectors: how much it sets out to cover
 * @reach: how much of that it gets through
 * @failure: its result then
 * @pattern: goes out little-endian
 * @skips: where the stretches start that it leaves, in order
 * @skip_sectors: the length of each, or 0
 */
struct hpa_erase_plan {
	u64 sectors, reach;
	enum hpa_reason failure;
	u32 pattern;
	u64 skips[HPA_SKIPPED_STRETCHES], skip_sectors;
};

struct hpa_erase_plan hpa_make_erase_plan(const struct hpa_drive *drive);

/**
 * hpa_next_stretch() - how many sectors from here on are treated alike
 * @plan: the plan
 * @sector: below its reach
 * @skips: out: they are left as they are
 */
u64 hpa_next_stretch(const struct hpa_erase_plan *plan, u64 sector, bool *skips);

/**
 * hpa_end_erase() - the state after an erase
 * @drive: one that is erasing
 * @failure: %HPA_OK if all is written, and on stable storage
 */
void hpa_end_erase(struct hpa_drive *drive, enum hpa_reason failure);

extern const struct hpa_rules hpa_erase_rules;

#endif
