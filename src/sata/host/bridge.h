/* SPDX-License-Identifier: GPL-2.0-only */
/* The quirks of what stands between a program and the drive. */
#ifndef HPA_SATA_HOST_BRIDGE_H
#define HPA_SATA_HOST_BRIDGE_H

#include "sata/host/host.h"

/* Make the host refuse pass-through commands, for a drive with no-passthrough. */
void hpa_put_bridge(struct scsi_host_template *template);

/* Zero the result of a pass-through that is about to complete, for one with zero-registers. */
void hpa_pass_result(struct ata_queued_cmd *qc);

#endif
