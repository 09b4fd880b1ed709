/* SPDX-License-Identifier: GPL-2.0-only */
/* Who has sent a command. */
#ifndef HPA_SATA_HOST_SENDER_H
#define HPA_SATA_HOST_SENDER_H

#include "sata/host/host.h"

static inline bool hpa_is_pass_through_qc(const struct ata_queued_cmd *qc)
{
	return qc->flags & ATA_QCFLAG_RESULT_TF;
}

/* libata's method of this name */
int hpa_qc_defer(struct ata_queued_cmd *qc);

/* Whether the SCSI target has sent it, as it does for a virtual machine */
bool hpa_is_from_target(struct scsi_cmnd *scmd);

/**
 * hpa_find_sender() - work out who has sent a command
 * @qc: a pass-through that has been issued, and not completed
 * @origin: zeroed; gets the answer
 */
void hpa_find_sender(struct ata_queued_cmd *qc, struct hpa_origin *origin);

#endif
