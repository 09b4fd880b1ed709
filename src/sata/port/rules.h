/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drive has only on the SATA port. */
#ifndef HPA_SATA_PORT_RULES_H
#define HPA_SATA_PORT_RULES_H

#include "ata/execute.h"
#include "scsi/commands.h"

/**
 * hpa_disk_sense() - the sense of a read or write of the SATA disk
 * @reason: not %HPA_OK
 *
 * Return: a key of 0 if libata is to work the sense out from the registers.
 */
struct hpa_sense hpa_disk_sense(enum hpa_reason reason);

extern const struct hpa_rules hpa_port_rules;

#endif
