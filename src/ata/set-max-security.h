/* SPDX-License-Identifier: GPL-2.0-only */
/* The SET MAX security extension. */
#ifndef HPA_ATA_SET_MAX_SECURITY_H
#define HPA_ATA_SET_MAX_SECURITY_H

#include "ata/drive.h"
#include "ata/taskfile.h"

/* Whether the size and the mode may change */
enum hpa_reason hpa_check_unlocked(const struct hpa_drive *drive);

bool hpa_secrets_differ(const u8 *a, const u8 *b, unsigned int bytes);
enum hpa_reason hpa_set_max_security(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
