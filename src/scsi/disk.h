/* SPDX-License-Identifier: GPL-2.0-only */
/* The drive as a SCSI disk. */
#ifndef HPA_SCSI_DISK_H
#define HPA_SCSI_DISK_H

#include "ata/drive.h"
#include "scsi/cdb.h"

/**
 * hpa_cdb_io() - what a SCSI command, other than a pass-through, does to the medium
 * @cdb: the CDB
 */
enum hpa_io_op hpa_cdb_io(const u8 *cdb);

/**
 * hpa_execute_scsi() - work out the result of a command other than a pass-through
 * @drive: the drive
 * @scsi: the command, with its results zeroed
 */
enum hpa_reason hpa_execute_scsi(const struct hpa_drive *drive, struct hpa_scsi_command *scsi);

#endif
