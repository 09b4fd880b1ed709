/* SPDX-License-Identifier: GPL-2.0-only */
/* A list of the sectors that fail, as ranges of the medium. */
#ifndef HPA_HEALTH_DEFECTS_H
#define HPA_HEALTH_DEFECTS_H

#include "ata/environment.h"

/* What a table may list. A running drive has more room, since writes split ranges. */
#define HPA_MAX_LISTED_DEFECTS	4096
#define HPA_MAX_DEFECTS		(2 * HPA_MAX_LISTED_DEFECTS)

/* A bad sector is unreadable until it is written. A dead one cannot be written either. */
enum hpa_soundness { HPA_GOOD, HPA_BAD, HPA_DEAD };

struct hpa_defect {
	u64 start:63, dead:1;
	u64 end;		/* the first sector after it */
};

/* In order, and without overlaps. Two ranges that touch are of different kinds. */
struct hpa_defects {
	struct hpa_defect *ranges;
	unsigned int count, room;
};

/* The index of the first range that ends after @sector, or @count */
static inline size_t hpa_defect_from(const struct hpa_defect *ranges, size_t count, u64 sector)
{
	size_t low = 0;

	while (low < count) {
		size_t middle = (low + count) / 2;

		if (ranges[middle].end > sector)
			count = middle;
		else
			low = middle + 1;
	}
	return low;
}

/* The first sector from @start that is @least or worse, or @end if there is none before that */
u64 hpa_first_defect(const struct hpa_defects *defects, u64 start, u64 end,
		     enum hpa_soundness least);

/* How many sectors from @start to @end are of that @kind, which is not %HPA_GOOD */
u64 hpa_count_defects(const struct hpa_defects *defects, u64 start, u64 end,
		      enum hpa_soundness kind);

/* Return false, with nothing changed, if the list has no room for the result. */
bool hpa_mark_sectors(struct hpa_defects *defects, u64 start, u64 end, enum hpa_soundness kind);

/* Read a decimal number, or two with a dash between. Return where they end, or NULL. */
const char *hpa_parse_range(const char *text, u64 *start, u64 *end);

#endif
