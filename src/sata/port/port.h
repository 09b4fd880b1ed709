/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The life of a drive's SATA port.
 *
 * A disk on the port only ever sees one place of the data. When that is to move, the
 * disk is cut off in the same step, and a worker replaces it with a new one (rule 28).
 */
#ifndef HPA_SATA_PORT_PORT_H
#define HPA_SATA_PORT_PORT_H

#include "drive/front-end.h"

/**
 * hpa_change_port() - attach, replug or detach, and wait for the disk to follow
 * @device: the device, inside dm's SRCU read section
 * @change: what to do
 */
enum hpa_reason hpa_change_port(struct hpa_device *device, enum hpa_port_change change);

/**
 * hpa_end_port() - detach any port, whoever uses its disk, since the drive has ended
 * @device: a suspended device with no job
 */
void hpa_end_port(struct hpa_device *device);

/**
 * hpa_port_number() - the number of the port's SCSI host, or negative if there is none
 * @device: the device, with its lock held
 */
int hpa_port_number(struct hpa_device *device);

#endif
