// SPDX-License-Identifier: GPL-2.0-only
/* The table's options for bad sectors, and for an erase's time and pattern. */

#include <linux/slab.h>

#include "ata/features.h"
#include "features/erase/security.h"
#include "features/health/dm-table.h"
#include "target/compat.h"
#include "target/table.h"

/* A sector takes its whole block with it, and one that is in both lists is dead. */
static int mark(struct hpa_table *table, u64 start, u64 end, enum hpa_soundness kind)
{
	u64 block = BIT(table->drive.spec.block_shift);
	struct hpa_defects *defects = &table->defects;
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
	struct hpa_defects *defects = &table->defects;
	u64 start, end;
	int r;

	defects->room = HPA_MAX_LISTED_DEFECTS;
	if (!defects->ranges)
		defects->ranges = kvcalloc(defects->room, sizeof(*defects->ranges), GFP_KERNEL);
	if (!defects->ranges) {
		table->ti->error = "Cannot allocate the list of bad sectors";
		return -ENOMEM;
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

int hpa_parse_bad_sectors(struct hpa_table *table, char **values)
{
	return parse_list(table, values[0], HPA_BAD);
}

int hpa_parse_dead_sectors(struct hpa_table *table, char **values)
{
	return parse_list(table, values[0], HPA_DEAD);
}

int hpa_parse_erase_seconds(struct hpa_table *table, char **values)
{
	u32 *seconds = &table->drive.spec.erase_seconds;

	if (kstrtou32(values[0], 10, seconds) || *seconds > HPA_MAX_ERASE_SECONDS)
		return hpa_refuse(table, "erase_seconds is not a decimal number up to 3931920");
	return 0;
}

int hpa_parse_erase_pattern(struct hpa_table *table, char **values)
{
	const char *digits = values[0] + (strncasecmp(values[0], "0x", 2) ? 0 : 2);
	size_t length = strlen(digits), i;
	u8 bytes[sizeof(u32)];

	if ((length != 2 && length != 4 && length != 8) || hex2bin(bytes, digits, length / 2))
		return hpa_refuse(table, "erase_pattern is not 1, 2 or 4 bytes in hex");
	for (i = 0; i < sizeof(bytes); i++)
		table->drive.spec.erase_pattern |= (u32)bytes[i % (length / 2)] << (8 * i);
	return 0;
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

int hpa_emit_bad_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return emit_list(&table->defects, false, to, size);
}

int hpa_emit_dead_sectors(const struct hpa_table *table, char *to, size_t size)
{
	return emit_list(&table->defects, true, to, size);
}

int hpa_emit_erase_seconds(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %u", table->drive.spec.erase_seconds);
}

int hpa_emit_erase_pattern(const struct hpa_table *table, char *to, size_t size)
{
	return scnprintf(to, size, " %08x", swab32(table->drive.spec.erase_pattern));
}

int hpa_check_faults(struct hpa_table *table)
{
	const struct hpa_spec *spec = &table->drive.spec;

	if (spec->erase_seconds && !(spec->features & HPA_CAN_ERASE))
		return hpa_refuse(table, "erase_seconds needs the feature security or sanitize");
	if (spec->erase_pattern && !hpa_has_enhanced_erase(&table->drive))
		return hpa_refuse(table, "erase_pattern needs security, with an enhanced erase");
	return 0;
}
