/* SPDX-License-Identifier: GPL-2.0-only */
/* SET FEATURES. */
#ifndef HPA_ATA_SET_FEATURES_H
#define HPA_ATA_SET_FEATURES_H

#include "ata/drive.h"
#include "ata/taskfile.h"

bool hpa_sets_transfer_mode(const struct hpa_command *cmd);
enum hpa_reason hpa_set_features(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
