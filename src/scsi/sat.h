/* SPDX-License-Identifier: GPL-2.0-only */
/* ATA PASS-THROUGH, and sense data. */
#ifndef HPA_SCSI_SAT_H
#define HPA_SCSI_SAT_H

#include "scsi/cdb.h"

#define HPA_SENSE_BYTES	22

/**
 * hpa_decode_cdb() - work out what a CDB asks for
 * @scsi: with its CDB and direction set; a pass-through gets its kind and registers
 *
 * Return: %HPA_OK, or why there is nothing to run.
 */
enum hpa_reason hpa_decode_cdb(struct hpa_scsi_command *scsi);

/**
 * hpa_encode_sense() - tell how a command ended, in descriptor format
 * @scsi: the command
 * @sense: HPA_SENSE_BYTES, to be filled
 *
 * Return: the length of the sense data, or 0 for GOOD status.
 */
unsigned int hpa_encode_sense(const struct hpa_scsi_command *scsi, u8 *sense);

#endif
