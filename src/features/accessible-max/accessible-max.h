/* SPDX-License-Identifier: GPL-2.0-only */
/* Accessible Max Address Configuration. */
#ifndef HPA_ACCESSIBLE_MAX_ACCESSIBLE_MAX_H
#define HPA_ACCESSIBLE_MAX_ACCESSIBLE_MAX_H

#include "ata/drive.h"

enum { HPA_AMAC_GET_NATIVE, HPA_AMAC_SET, HPA_AMAC_FREEZE };

void hpa_announce_accessible_max(const struct hpa_drive *drive, u8 *id);
bool hpa_accessible_max_only_asks(const struct hpa_command *cmd);
enum hpa_reason hpa_accessible_max(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
