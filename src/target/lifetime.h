/* SPDX-License-Identifier: GPL-2.0-only */
/* The life of a drive across tables. */
#ifndef HPA_TARGET_LIFETIME_H
#define HPA_TARGET_LIFETIME_H

#include "drive/device.h"

/* Whether every drive passes @test. It may wait, but no table comes or goes meanwhile. */
bool hpa_all_devices(bool (*test)(struct hpa_device *device));

/* Join a parsed table to its mapped device's drive. An errno comes with the target's error set. */
int hpa_attach(struct hpa_table *table);

/* Undo that. The drive goes with its last table. */
void hpa_detach(struct hpa_table *table);

/* Make a table the live one, while I/O is suspended. Returns 0 or an errno. */
int hpa_take_over(struct hpa_table *table);

#endif
