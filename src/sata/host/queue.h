/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands, from libata to the drive and back. */
#ifndef HPA_SATA_HOST_QUEUE_H
#define HPA_SATA_HOST_QUEUE_H

#include "sata/host/host.h"

/* Returns 0 or an errno. */
int hpa_init_queue(struct hpa_host *host, int minor);
void hpa_free_queue(struct hpa_host *host);

/* libata's methods of these names */
unsigned int hpa_qc_issue(struct ata_queued_cmd *qc);
void hpa_freeze(struct ata_port *ap);

/* The done method of struct hpa_port_driver */
void hpa_qc_done(struct hpa_host *host, unsigned int tag, enum hpa_reason reason,
		 const struct hpa_taskfile *result);

/**
 * hpa_stop_queue() - leave every command, and its pages, to libata
 * @host: the host, whose port is in error handling or gone
 */
void hpa_stop_queue(struct hpa_host *host);

#endif
