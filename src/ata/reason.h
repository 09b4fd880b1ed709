/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a command or a bio was refused. */
#ifndef HPA_ATA_REASON_H
#define HPA_ATA_REASON_H

#include "ata/environment.h"

enum hpa_reason {
#define OUTCOME(symbol, ...)	symbol,
#include "ata/reason-list.h"
#undef OUTCOME
	HPA_NR_REASONS
};

/**
 * struct hpa_reason_info - how a refusal is reported
 * @name: the word in the status; scripts depend on it
 * @text: the explanation in the kernel's log
 * @ata_error: the error register, or 0 if the drive never saw the command
 * @busy: the same command may work once the device is free
 * @rejects_io: a read or write that gets it counts in the status
 */
struct hpa_reason_info {
	const char *name;
	const char *text;
	u8 ata_error;
	bool busy, rejects_io;
};

extern const struct hpa_reason_info hpa_reasons[HPA_NR_REASONS];

/* Whether @reason is one for which the I/O names a block */
static inline bool hpa_blames_block(enum hpa_reason reason)
{
	return reason == HPA_BAD_SECTOR || reason == HPA_DEAD_SECTOR;
}

/**
 * hpa_ata_status() - the status register after a command
 * @reason: how the command ended
 */
static inline u8 hpa_ata_status(enum hpa_reason reason)
{
	return ATA_DRDY | ATA_DSC | (reason ? ATA_ERR : 0);
}

#endif
