/* SPDX-License-Identifier: GPL-2.0-only */
/* INQUIRY. */
#ifndef HPA_SCSI_INQUIRY_H
#define HPA_SCSI_INQUIRY_H

#include "ata/drive.h"

/* Fill in a zeroed @reply and return its length, or -1 for a bad CDB. */
int hpa_inquiry(const struct hpa_drive *drive, const u8 *cdb, u8 *reply);

#endif
