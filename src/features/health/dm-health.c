// SPDX-License-Identifier: GPL-2.0-only
/* SMART and bad sectors in the target: options and status. */

#include <linux/slab.h>

#include "features/health/dm-io.h"
#include "features/health/smart.h"
#include "features/parts.h"
#include "target/table.h"

/* What a table's list points to */
struct listed {
	struct hpa_defects defects;
	struct hpa_defect ranges[HPA_MAX_LISTED_DEFECTS];
};

/* A sector takes its whole block with it, and one that is in both lists is dead. */
static int mark(struct hpa_table *table, u64 start, u64 end, enum hpa_soundness kind)
{
	u64 block = BIT(table->drive.spec.block_shift);
	struct hpa_defects *defects = table->defects;
	u64 piece_end;

	if (end > table->ti->len)
		return hpa_refuse(table, "A bad or dead sector is beyond the length");

	for (start = round_down(start, block), end = round_up(end, block); start < end;) {
		piece_end = hpa_first_defect(defects, start, end, HPA_DEAD);
		if (start < piece_end && !hpa_mark_sectors(defects, start, piece_end, kind))
			return hpa_refuse(table, "Bad and dead sectors make more than "
					  __stringify(HPA_MAX_LISTED_DEFECTS) " ranges");
		if (piece_end == end)
			break;
		start = defects->ranges[hpa_defect_from(defects->ranges, defects->count,
							piece_end)].end;
	}
	return 0;
}

static int parse_list(struct hpa_table *table, const char *list, enum hpa_soundness kind)
{
	u64 start, end;
	int r;

	if (!table->defects) {
		struct listed *listed = kvzalloc(sizeof(*listed), GFP_KERNEL);

		if (!listed) {
			table->ti->error = "Cannot allocate the list of bad sectors";
			return -ENOMEM;
		}
		listed->defects.ranges = listed->ranges;
		listed->defects.room = ARRAY_SIZE(listed->ranges);
		table->defects = &listed->defects;
	}
	if (!strcasecmp(list, "none"))
		return 0;

	do {
		list = hpa_parse_range(list, &start, &end);
		if (!list || (*list && *list != ','))
			return hpa_refuse(table, "A list of sectors is not like 10232,20000-20007");
		r = mark(table, start, end, kind);
	} while (!r && *list++);
	return r;
}

static int parse_bad_sectors(struct hpa_table *table, char **values)
{
	return parse_list(table, values[0], HPA_BAD);
}

static int parse_dead_sectors(struct hpa_table *table, char **values)
{
	return parse_list(table, values[0], HPA_DEAD);
}

static int emit_list(const struct hpa_defects *defects, bool dead, char *to, size_t size)
{
	const struct hpa_defect *range;
	char gap = ' ';
	int length = 0;

	for (range = defects->ranges; range < defects->ranges + defects->count; range++) {
		if (range->dead != dead)
			continue;
		length += scnprintf(to + length, size - length, "%c%llu", gap, (u64)range->start);
		if (range->end - 1 > range->start)
			length += scnprintf(to + length, size - length, "-%llu", range->end - 1);
		gap = ',';
	}
	return length ?: scnprintf(to, size, " none");
}

static int emit_bad_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return emit_list(table->defects, false, to, size);
}

static int emit_dead_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return emit_list(table->defects, true, to, size);
}

static const struct hpa_option options[] = {
	HPA_OPTION(bad_sectors, 1),
	HPA_OPTION(dead_sectors, 1),
	{ }
};

/* A drive with 48-bit commands that can have errors has logs of them (rule 60). */
static void describe(struct hpa_table *table)
{
	if (hpa_has(&table->drive, HPA_HAS_LBA48) && hpa_may_have_defects(table))
		table->drive.spec.features |= HPA_HAS_LOGS;
}

static void free_table(struct hpa_table *table)
{
	kvfree(table->defects);
}

static int status(const struct hpa_table *table, const struct hpa_drive *drive, char *to,
		  size_t size)
{
	static const struct hpa_defects none;
	const struct hpa_defects *defects = drive->health ? &drive->health->defects :
							    table->defects ?: &none;

	return scnprintf(to, size, " bad_sectors=%llu dead_sectors=%llu",
			 hpa_count_defects(defects, 0, U64_MAX, HPA_BAD),
			 hpa_count_defects(defects, 0, U64_MAX, HPA_DEAD));
}

const struct hpa_part hpa_health_part = {
	.rules		= &hpa_health_rules,
	.options	= options,
	.init		= hpa_init_healing,
	.exit		= hpa_exit_healing,
	.describe	= describe,
	.attach		= hpa_add_health,
	.free_table	= free_table,
	.free_device	= hpa_free_health,
	.make_live	= hpa_load_defects,
	.status		= status,
	.check_io	= hpa_check_io,
	.check_bio	= hpa_check_bio,
	.written	= hpa_heal_written,
};
