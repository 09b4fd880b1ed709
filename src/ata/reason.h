/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a command or a bio was refused. */
#ifndef HPA_ATA_REASON_H
#define HPA_ATA_REASON_H

#include "ata/environment.h"

enum hpa_reason {
	HPA_OK,

	/* The drive's rules */
	HPA_UNSUPPORTED,
	HPA_BAD_ADDRESS,
	HPA_BAD_TRANSFER,
	HPA_BAD_FIELD,
	HPA_UNPAIRED,
	HPA_ABOVE_NATIVE,
	HPA_OTHER_WIDTH,
	HPA_NV_USED,
	HPA_NV_USED_IDNF,
	HPA_NV_IN_OFFSET,
	HPA_NO_HPA,
	HPA_IS_LOCKED,
	HPA_IS_FROZEN,
	HPA_NO_PASSWORD,
	HPA_NOT_LOCKED,
	HPA_WRONG_PASSWORD,
	HPA_NO_TRIES,
	HPA_PAST_MAX,
	HPA_ACROSS_WRAP,

	/* Those of the feature sets and quirks that a table adds */
	HPA_DCO_FROZEN,
	HPA_DCO_EXISTS,
	HPA_HPA_EXISTS,
	HPA_DCO_FEATURE,
	HPA_BAD_CHECKSUM,
	HPA_AMAC_USED,
	HPA_DRIVE_LOCKED,
	HPA_SECURITY_FROZEN,
	HPA_PASSWORD_NOT_SET,
	HPA_PASSWORD_EXPIRED,
	HPA_MAXIMUM_LEVEL,
	HPA_UNPREPARED,
	HPA_ERASING,
	HPA_BAD_KEY,
	HPA_SANITIZE_FROZEN,
	HPA_SANITIZE_HAS_FAILED,
	HPA_QUIRK,
	HPA_NO_SUCH_BLOCK,
	HPA_BAD_SECTOR,
	HPA_DEAD_SECTOR,
	HPA_TOO_MANY_BAD,
	HPA_MULTIPLE_OFF,
	HPA_SMART_OFF,
	HPA_SELF_TEST_FAILED,
	HPA_ERASE_HAS_FAILED,
	HPA_BRIDGE_REFUSES,

	/* What only the target can know */
	HPA_MALFORMED,
	HPA_SUSPENDED,
	HPA_TIMED_OUT,
	HPA_KILLED,
	HPA_IN_USE,
	HPA_OPEN_ELSEWHERE,
	HPA_RELOAD_PENDING,
	HPA_WRITEBACK_FAILED,
	HPA_READ_ONLY,
	HPA_READ_FAILED,
	HPA_WRITE_FAILED,
	HPA_METADATA_FAILED,
	HPA_NO_METADATA,
	HPA_ERASE_CUT,
	HPA_NO_PORT_DRIVER,
	HPA_PORT_FAILED,
	HPA_NOT_ATTACHED,
	HPA_UNPLUGGED,
	HPA_DISK_IN_USE,
	HPA_DISK_DIRTY,
	HPA_PORT_BUSY,

	HPA_NR_REASONS
};

/**
 * struct hpa_reason_info - how a refusal is reported
 * @name: the word in the status; scripts depend on it
 * @text: the explanation in the kernel's log
 * @ata_error: the error register, or 0 if the drive never saw the command
 * @busy: the same command may work once the device is free
 */
struct hpa_reason_info {
	const char *name;
	const char *text;
	u8 ata_error;
	bool busy;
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
