/* SPDX-License-Identifier: GPL-2.0-only */
/* Device Configuration Overlay. */
#ifndef HPA_OVERLAY_OVERLAY_H
#define HPA_OVERLAY_OVERLAY_H

#include "ata/drive.h"

/* The 512 bytes of data for a drive with @features whose last block is @lba */
void hpa_fill_overlay(unsigned int features, u64 lba, u8 *data);

extern const struct hpa_rules hpa_overlay_rules;

#endif
