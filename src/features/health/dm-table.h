/* SPDX-License-Identifier: GPL-2.0-only */
/* The table's options for bad sectors, and for an erase's time and pattern. */
#ifndef HPA_HEALTH_DM_TABLE_H
#define HPA_HEALTH_DM_TABLE_H

#include "drive/device.h"

/* As in table.c: each checks an option's value, or prints it and returns its length. */
int hpa_parse_bad_sectors(struct hpa_table *table, char **values);
int hpa_parse_dead_sectors(struct hpa_table *table, char **values);
int hpa_parse_erase_seconds(struct hpa_table *table, char **values);
int hpa_parse_erase_pattern(struct hpa_table *table, char **values);

int hpa_emit_bad_sectors(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_dead_sectors(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_erase_seconds(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_erase_pattern(const struct hpa_table *table, char *to, size_t size);

/* Once the drive's features are known. Returns as the first four do. */
int hpa_check_faults(struct hpa_table *table);

#endif
