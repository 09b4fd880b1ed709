/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a SCSI command failed, on the mapped device and on the SATA disk. */
#ifndef HPA_SCSI_SENSE_H
#define HPA_SCSI_SENSE_H

#include "scsi/cdb.h"

/* The sense key, and the additional sense code with its qualifier */
struct hpa_sense {
	u8 key, asc, ascq;
};

/**
 * hpa_node_sense() - the sense of a SCSI command to the mapped device
 * @reason: not %HPA_OK
 */
struct hpa_sense hpa_node_sense(enum hpa_reason reason);

/**
 * hpa_disk_sense() - the sense of a read or write of the SATA disk
 * @reason: not %HPA_OK
 *
 * Return: a key of 0 if libata is to work the sense out from the registers.
 */
struct hpa_sense hpa_disk_sense(enum hpa_reason reason);

#endif
