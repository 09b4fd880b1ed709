/* SPDX-License-Identifier: GPL-2.0-only */
/* What becomes of a command at its timeout. */
#ifndef HPA_SATA_HOST_TIMEOUT_H
#define HPA_SATA_HOST_TIMEOUT_H

#include "sata/host/host.h"

/**
 * hpa_extend_timeouts() - give I/O all the time that it takes
 * @template: with libata's methods, which are still called
 */
void hpa_extend_timeouts(struct scsi_host_template *template);

#endif
