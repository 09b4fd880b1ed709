/* SPDX-License-Identifier: GPL-2.0-only */
/* The Security feature set. */
#ifndef HPA_ERASE_SECURITY_H
#define HPA_ERASE_SECURITY_H

#include "ata/drive.h"

/* In word 0 of a command's data, which the password follows */
enum {
	HPA_SECURITY_MASTER	= BIT(0),
	HPA_SECURITY_ENHANCED	= BIT(1),
	HPA_SECURITY_MAXIMUM	= BIT(8),
};

/* The longest erase that IDENTIFY can announce */
#define HPA_MAX_ERASE_SECONDS	(0x7ffe * 120)

bool hpa_has_enhanced_erase(const struct hpa_drive *drive);
void hpa_announce_security(const struct hpa_drive *drive, u8 *id);
void hpa_end_security_erase(struct hpa_drive *drive, enum hpa_reason failure);

enum hpa_reason hpa_security_set_password(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_unlock(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_erase_prepare(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_erase_unit(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_freeze(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_security_disable(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
