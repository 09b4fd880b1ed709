/* SPDX-License-Identifier: GPL-2.0-only */
/* The table line. */
#ifndef HPA_TARGET_TABLE_H
#define HPA_TARGET_TABLE_H

#include "drive/device.h"

/* @parse checks the values. @emit prints them, and returns how many characters it wrote. */
struct hpa_option {
	const char *name, *if_repeated, *if_short;
	unsigned int nr_values;
	int (*parse)(struct hpa_table *table, char **values);
	int (*emit)(const struct hpa_table *table, char *to, size_t size);
	size_t flag;	/* without values: the offset of a bool in the table */
};

#define HPA_OPTION(name, values) \
	{ #name, #name " is repeated", #name " lacks a value", values, parse_##name, emit_##name }

/* For the functions that read the line */
static inline int hpa_refuse(struct hpa_table *table, const char *why)
{
	table->ti->error = (char *)why;
	return -EINVAL;
}

static inline bool hpa_is_aligned(struct dm_dev *dev, sector_t sectors)
{
	return IS_ALIGNED(sectors, bdev_logical_block_size(dev->bdev) >> SECTOR_SHIFT);
}

/* Add the feature sets or the quirks that @list names to the table's extras. */
int hpa_parse_list(struct hpa_table *table, const char *list, unsigned int kind,
		   const char *if_unknown);

/* The feature sets and quirks that the line asks for */
static inline unsigned int hpa_table_extras(const struct hpa_table *table)
{
	return table->extras | (table->dco_sectors ? HPA_HAS_DCO : 0);
}

/**
 * hpa_parse_table() - check a table line and open its devices
 * @table: zeroed but for its target
 * @args: the line's words
 *
 * Return: 0, or an errno with the target's error set. Either way the caller
 * puts the devices that were opened, and has the parts free the table.
 */
int hpa_parse_table(struct hpa_table *table, struct dm_arg_set *args);

/**
 * hpa_emit_table() - print a line that loads to the same configuration
 * @table: the table
 * @result: where to
 * @maxlen: its size in bytes
 */
void hpa_emit_table(const struct hpa_table *table, char *result, unsigned int maxlen);

#endif
