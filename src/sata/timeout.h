/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands that get more time than their timeout. */
#ifndef HPA_SATA_TIMEOUT_H
#define HPA_SATA_TIMEOUT_H

#include "sata/host.h"

/**
 * hpa_extend_timeouts() - give them that time
 * @template: with libata's methods, which are still called
 */
void hpa_extend_timeouts(struct scsi_host_template *template);

#endif
