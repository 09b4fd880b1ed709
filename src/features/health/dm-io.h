/* SPDX-License-Identifier: GPL-2.0-only */
/* The drive's bad sectors, as bios, transfers and the eraser meet them. */
#ifndef HPA_HEALTH_DM_IO_H
#define HPA_HEALTH_DM_IO_H

#include "drive/device.h"

/* Only such a table's drive pays for the list, and only its bios for the means to heal. */
static inline bool hpa_may_have_defects(const struct hpa_table *table)
{
	return table->defects || hpa_has(&table->drive, HPA_HAS_SMART);
}

bool hpa_lists_same_defects(const struct hpa_table *a, const struct hpa_table *b);

/*
 * hpa_use_medium() and hpa_heal(), with the device's lock held. These are safe against the bios
 * that read the list meanwhile.
 */
enum hpa_reason hpa_meet_medium(struct hpa_device *device, struct hpa_command *cmd, bool in_part);
void hpa_heal_medium(struct hpa_device *device, u64 start, u64 end);

/* Methods of struct hpa_part */
int hpa_init_healing(void);
void hpa_exit_healing(void);
int hpa_add_health(struct hpa_table *table);
void hpa_free_health(struct hpa_device *device);
void hpa_load_defects(struct hpa_table *table, const struct hpa_table *before);
enum hpa_reason hpa_check_io(struct hpa_device *device, struct hpa_command *cmd);
enum hpa_reason hpa_check_bio(struct hpa_device *device, struct bio *bio, struct hpa_extent extent);
void hpa_heal_written(struct hpa_device *device, const struct hpa_io *io);

#endif
