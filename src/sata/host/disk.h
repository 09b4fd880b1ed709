/* SPDX-License-Identifier: GPL-2.0-only */
/* The port's disk: these are the methods of struct hpa_port_driver. */
#ifndef HPA_SATA_HOST_DISK_H
#define HPA_SATA_HOST_DISK_H

#include "sata/host/host.h"

void hpa_plug(struct hpa_host *host);
void hpa_unplug(struct hpa_host *host, bool replugs);
struct gendisk *hpa_get_disk(struct hpa_host *host);

#endif
