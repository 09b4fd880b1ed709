/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing a pattern, for an erase and for TRIM. */
#ifndef HPA_FILL_DM_FILL_H
#define HPA_FILL_DM_FILL_H

#include "drive/device.h"

/**
 * hpa_sync_fill() - write four bytes over and over, and wait
 * @table: the live table
 * @sector: where on the medium
 * @sectors: how much
 * @pattern: goes out little-endian; for 0 the device may unmap the range
 *
 * Return: 0 or an errno.
 */
int hpa_sync_fill(const struct hpa_table *table, sector_t sector, sector_t sectors, u32 pattern);

#endif
