// SPDX-License-Identifier: GPL-2.0-only
/* Changes to what a device shows of its drive. */

#include <linux/backing-dev-defs.h>

#include "device/state.h"

void hpa_set_live(struct hpa_device *device, struct hpa_table *table,
		  const struct hpa_drive *drive)
{
	lockdep_assert_held(&device->lock);

	spin_lock(&device->status_lock);
	device->live = table;
	if (drive)
		device->drive = *drive;
	spin_unlock(&device->status_lock);
}

void hpa_set_last_reason(struct hpa_device *device, enum hpa_reason reason)
{
	spin_lock(&device->status_lock);
	device->last_reason = reason;
	spin_unlock(&device->status_lock);
}

/* Rule 19 */
void hpa_apply_lookahead(struct hpa_device *device)
{
	struct backing_dev_info *bdi = hpa_disk(device)->bdi;
	bool off = !hpa_lookahead(&device->drive);

	if (off && !device->readahead_off)
		device->saved_ra_pages = bdi->ra_pages;
	if (off || device->readahead_off)
		WRITE_ONCE(bdi->ra_pages, off ? 0 : device->saved_ra_pages);
	device->readahead_off = off;
}

struct hpa_map *hpa_current_map(struct hpa_device *device)
{
	return rcu_dereference_protected(device->map, lockdep_is_held(&device->lock));
}
