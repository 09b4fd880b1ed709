// SPDX-License-Identifier: GPL-2.0-only
/* A list of the sectors that fail. */

#include "ata/profile.h"
#include "features/health/defects.h"

/* Of a drive with the most blocks, and the largest */
#define MAX_SECTOR	(HPA_LBA48_MAX << 3)

static enum hpa_soundness kind_of(const struct hpa_defect *range)
{
	return range->dead ? HPA_DEAD : HPA_BAD;
}

u64 hpa_first_defect(const struct hpa_defects *defects, u64 start, u64 end,
		     enum hpa_soundness least)
{
	const struct hpa_defect *ranges = defects->ranges;
	size_t i = hpa_defect_from(ranges, defects->count, start);

	for (; i < defects->count && ranges[i].start < end; i++)
		if (kind_of(&ranges[i]) >= least)
			return max_t(u64, ranges[i].start, start);
	return end;
}

u64 hpa_count_defects(const struct hpa_defects *defects, u64 start, u64 end,
		      enum hpa_soundness kind)
{
	const struct hpa_defect *ranges = defects->ranges;
	size_t i = hpa_defect_from(ranges, defects->count, start);
	u64 sectors = 0;

	for (; i < defects->count && ranges[i].start < end; i++)
		if (kind_of(&ranges[i]) == kind)
			sectors += min_t(u64, ranges[i].end, end) -
				   max_t(u64, ranges[i].start, start);
	return sectors;
}

/* Return the new count of @pieces. */
static size_t append(struct hpa_defect *pieces, size_t count, u64 start, u64 end, bool dead)
{
	if (count && pieces[count - 1].end == start && pieces[count - 1].dead == dead)
		start = pieces[--count].start;
	pieces[count] = (struct hpa_defect) { start, dead, end };
	return count + 1;
}

bool hpa_mark_sectors(struct hpa_defects *defects, u64 start, u64 end, enum hpa_soundness kind)
{
	struct hpa_defect *ranges = defects->ranges, pieces[3];
	size_t first = start ? hpa_defect_from(ranges, defects->count, start - 1) : 0;
	size_t next = first, count = 0;

	/* Up to three pieces replace all the ranges that these sectors overlap or touch. */
	while (next < defects->count && ranges[next].start <= end)
		next++;
	if (first < next && ranges[first].start < start)
		count = append(pieces, count, ranges[first].start, start, ranges[first].dead);
	if (kind != HPA_GOOD)
		count = append(pieces, count, start, end, kind == HPA_DEAD);
	if (first < next && ranges[next - 1].end > end)
		count = append(pieces, count, end, ranges[next - 1].end, ranges[next - 1].dead);

	if (defects->count - (next - first) + count > defects->room)
		return false;
	memmove(ranges + first + count, ranges + next, (defects->count - next) * sizeof(*ranges));
	memcpy(ranges + first, pieces, count * sizeof(*ranges));
	WRITE_ONCE(defects->count, defects->count - (next - first) + count);
	return true;
}

static const char *parse_sector(const char *text, u64 *sector)
{
	const char *at = text;

	for (*sector = 0; *at >= '0' && *at <= '9' && *sector <= MAX_SECTOR; at++)
		*sector = *sector * 10 + (*at - '0');
	return at > text && *sector <= MAX_SECTOR ? at : NULL;
}

const char *hpa_parse_range(const char *text, u64 *start, u64 *end)
{
	u64 last;

	text = parse_sector(text, start);
	last = *start;
	if (text && *text == '-')
		text = parse_sector(text + 1, &last);
	*end = last + 1;
	return last >= *start ? text : NULL;
}
