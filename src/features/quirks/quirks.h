/* SPDX-License-Identifier: GPL-2.0-only */
/* Which feature sets and quirks go together, and the freeze of a BIOS. */
#ifndef HPA_QUIRKS_QUIRKS_H
#define HPA_QUIRKS_QUIRKS_H

#include "ata/drive.h"

/**
 * hpa_check_extras() - whether a drive could have all this
 * @features: from hpa_add_extras()
 *
 * Return: NULL, or why not.
 */
const char *hpa_check_extras(unsigned int features);

/* Apply frozen-at-boot to a new drive, once it is powered on. */
void hpa_freeze_at_boot(struct hpa_drive *drive);

#endif
