/* SPDX-License-Identifier: GPL-2.0-only */
/* The drive as a SCSI disk: a CDB to a command, and its result to sense data. */
#ifndef HPA_SCSI_H
#define HPA_SCSI_H

#include "drive.h"

#define HPA_SENSE_BYTES		22
#define HPA_MAX_TRANSFER_BYTES	(4 << 20)

/**
 * hpa_decode_cdb() - work out what a CDB asks for
 * @cmd: with its CDB and direction set; gets its kind, and any registers
 *
 * Return: %HPA_OK, or why there is nothing to run.
 */
enum hpa_reason hpa_decode_cdb(struct hpa_command *cmd);

/**
 * hpa_is_pass_through() - whether a CDB carries an ATA command or a reset
 * @cdb: the CDB
 */
static inline bool hpa_is_pass_through(const u8 *cdb)
{
	return cdb[0] == ATA_12 || cdb[0] == ATA_16;
}

/**
 * hpa_cdb_io() - what a SCSI command, other than a pass-through, does to the medium
 * @cdb: the CDB
 */
enum hpa_io_op hpa_cdb_io(const u8 *cdb);

/**
 * hpa_encode_sense() - tell how a command ended, in descriptor format
 * @cmd: a command that came as a CDB
 * @sense: HPA_SENSE_BYTES, to be filled
 *
 * Return: the length of the sense data, or 0 for GOOD status.
 */
unsigned int hpa_encode_sense(const struct hpa_command *cmd, u8 *sense);

#endif
