/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drive says about itself. */
#ifndef HPA_ATA_IDENTIFY_H
#define HPA_ATA_IDENTIFY_H

#include "ata/drive.h"
#include "ata/taskfile.h"

#define HPA_FIRMWARE	"1.0"

/* The 512 bytes of IDENTIFY DEVICE */
void hpa_fill_identify(const struct hpa_drive *drive, u8 *data);

enum hpa_reason hpa_identify(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_read_log(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
