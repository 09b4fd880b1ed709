/* SPDX-License-Identifier: GPL-2.0-only */
/* The Sanitize feature set. */
#ifndef HPA_ERASE_SANITIZE_H
#define HPA_ERASE_SANITIZE_H

#include "ata/drive.h"

/* The feature register */
enum {
	HPA_SANITIZE_STATUS		= 0x00,
	HPA_SANITIZE_CRYPTO_SCRAMBLE	= 0x11,
	HPA_SANITIZE_BLOCK_ERASE	= 0x12,
	HPA_SANITIZE_OVERWRITE		= 0x14,
	HPA_SANITIZE_FREEZE		= 0x20,
};

/* The count register: for a status, and for an operation */
enum {
	HPA_SANITIZE_CLEAR		= BIT(0),
	HPA_SANITIZE_MAY_CLEAR		= BIT(4),
};

/* What the address has to be. An overwrite has its pattern in the low 32 bits. */
#define HPA_CRYPTO_SCRAMBLE_KEY	0x43727970		/* Cryp */
#define HPA_BLOCK_ERASE_KEY	0x426b4572		/* BkEr */
#define HPA_OVERWRITE_KEY	(0x4f57ULL << 32)	/* OW */
#define HPA_FREEZE_KEY		0x46724c6b		/* FrLk */

void hpa_announce_sanitize(const struct hpa_drive *drive, u8 *id);
void hpa_end_sanitize(struct hpa_drive *drive, bool succeeded);
bool hpa_sanitize_only_asks(const struct hpa_command *cmd);
enum hpa_reason hpa_sanitize(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
