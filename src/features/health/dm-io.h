/* SPDX-License-Identifier: GPL-2.0-only */
/* The drive's power mode and bad sectors, as bios, transfers and the eraser meet them. */
#ifndef HPA_HEALTH_DM_IO_H
#define HPA_HEALTH_DM_IO_H

#include "drive/device.h"

/**
 * struct hpa_healing - the per-bio data of a write to bad sectors
 * @work: heals them, and ends the bio
 * @device: the device
 * @extent: where the write lands
 * @end_io: dm's own end of the bio
 */
struct hpa_healing {
	struct work_struct work;
	struct hpa_device *device;
	struct hpa_extent extent;
	bio_end_io_t *end_io;
};

/* For that work, which writeback waits for; the module makes and destroys it. */
extern struct workqueue_struct *hpa_healing_queue;

/* Only such a table's drive pays for the list, and only its bios for the data above. */
static inline bool hpa_may_have_defects(const struct hpa_table *table)
{
	return table->defects.ranges || hpa_has(&table->drive, HPA_HAS_SMART);
}

/**
 * hpa_watch_bio() - all that a bio needs besides the map; only if the device watches bios
 * @table: the live table
 * @bio: still with the host's address
 * @extent: where it lands; a write may come back shorter
 *
 * Return: %HPA_OK, or why the whole bio is refused.
 */
enum hpa_reason hpa_watch_bio(const struct hpa_table *table, struct bio *bio,
			      struct hpa_extent *extent);

/**
 * hpa_heal_written() - make the bad sectors good that a write has landed on
 * @device: the device
 * @extents: where it has landed; one of no sectors ends the list
 * @count: how many
 */
void hpa_heal_written(struct hpa_device *device, const struct hpa_extent *extents,
		      unsigned int count);

/* The rest are called with the device's lock held. */

/* Call this after any change to what hpa_watch_bio() looks at. */
void hpa_update_watch(struct hpa_device *device);

/* hpa_use_medium() and hpa_heal(), safe against the bios that read the list meanwhile */
enum hpa_reason hpa_meet_medium(struct hpa_device *device, struct hpa_command *cmd, bool in_part);
void hpa_heal_medium(struct hpa_device *device, u64 start, u64 end);

/* Give the drive the bad and dead sectors of its live table, and no others. */
void hpa_load_defects(struct hpa_device *device);

#endif
