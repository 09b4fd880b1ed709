/* SPDX-License-Identifier: GPL-2.0-only */
/* The Security feature set. */
#ifndef HPA_ATA_SECURITY_H
#define HPA_ATA_SECURITY_H

#include "ata/drive.h"

/* In word 0 of a command's data, which the password follows */
enum {
	HPA_SECURITY_MASTER	= BIT(0),
	HPA_SECURITY_ENHANCED	= BIT(1),
	HPA_SECURITY_MAXIMUM	= BIT(8),
};

void hpa_announce_security(const struct hpa_drive *drive, u8 *id);
void hpa_end_security_erase(struct hpa_drive *drive, bool succeeded);

enum hpa_reason hpa_security_set_password(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_unlock(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_erase_prepare(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_erase_unit(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_freeze(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_disable(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
