/* SPDX-License-Identifier: GPL-2.0-only */
/* READ NATIVE MAX ADDRESS and SET MAX ADDRESS. */
#ifndef HPA_ATA_SET_MAX_H
#define HPA_ATA_SET_MAX_H

#include "ata/drive.h"
#include "ata/taskfile.h"

enum hpa_reason hpa_read_native_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_read_native_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
