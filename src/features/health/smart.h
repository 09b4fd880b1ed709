/* SPDX-License-Identifier: GPL-2.0-only */
/* SMART. */
#ifndef HPA_HEALTH_SMART_H
#define HPA_HEALTH_SMART_H

#include "ata/drive.h"

/* Bits 23:8 of the address, in every SMART command */
#define HPA_SMART_KEY	0xc24f00

void hpa_announce_smart(const struct hpa_drive *drive, u8 *id);
enum hpa_reason hpa_smart(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
