/* SPDX-License-Identifier: GPL-2.0-only */
/* Device Configuration Overlay. */
#ifndef HPA_OVERLAY_OVERLAY_H
#define HPA_OVERLAY_OVERLAY_H

#include "ata/drive.h"

/* The 512 bytes of data for a drive with @features whose last block is @lba */
void hpa_fill_overlay(unsigned int features, u64 lba, u8 *data);

void hpa_announce_overlay(const struct hpa_drive *drive, u8 *id);
bool hpa_overlay_only_asks(const struct hpa_command *cmd);
enum hpa_reason hpa_overlay(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
