/* SPDX-License-Identifier: GPL-2.0-only */
/* The table's options that say which drive this is. */
#ifndef HPA_IDENTITY_DM_IDENTITY_H
#define HPA_IDENTITY_DM_IDENTITY_H

#include "drive/device.h"

/* As in table.c: each checks an option's value, or prints it and returns its length. */
int hpa_parse_model(struct hpa_table *table, char **values);
int hpa_parse_serial(struct hpa_table *table, char **values);
int hpa_parse_firmware(struct hpa_table *table, char **values);
int hpa_parse_wwn(struct hpa_table *table, char **values);
int hpa_parse_like(struct hpa_table *table, char **values);
int hpa_parse_identity(struct hpa_table *table, char **values);

int hpa_emit_model(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_serial(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_firmware(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_wwn(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_like(const struct hpa_table *table, char *to, size_t size);
int hpa_emit_identity(const struct hpa_table *table, char *to, size_t size);

/**
 * hpa_complete_identity() - give the drive the names and sizes that the line has not
 * @table: parsed, and attached to its device
 */
void hpa_complete_identity(struct hpa_table *table);

#endif
