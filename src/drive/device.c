// SPDX-License-Identifier: GPL-2.0-only
/* What the life of a device and its commands both need. */

#include <linux/backing-dev-defs.h>
#include <linux/wait_bit.h>

#include "ata/commands.h"
#include "ata/features.h"
#include "drive/device.h"

struct workqueue_struct *hpa_workqueue;

void hpa_set_now(struct hpa_device *device, unsigned int activities, bool now)
{
	lockdep_assert_held(&device->lock);
	WRITE_ONCE(device->now, now ? device->now | activities : device->now & ~activities);
	wake_up_all(&device->wait);
}

void hpa_update_watch(struct hpa_device *device)
{
	const struct hpa_drive *drive = &device->drive;
	bool watches = drive->spec.read_only || drive->state.write_through ||
		       hpa_needs_waking(&drive->state) || device->checker ||
		       (device->live && device->live->page_writes);
	struct hpa_published_map *now = device->maps.in_force;
	u64 open_sectors = watches ? 0 : now->map.open_sectors;

	lockdep_assert_held(&device->lock);
	if (now->usual.open_sectors != open_sectors)
		WRITE_ONCE(now->usual.open_sectors, open_sectors);
}

void hpa_set_drive(struct hpa_device *device, const struct hpa_drive *drive)
{
	struct backing_dev_info *bdi = hpa_disk(device)->bdi;
	bool off = !hpa_lookahead(drive);
	u16 progress = hpa_is_erasing(&device->drive) ? device->drive.progress : 0;
	unsigned int boot_frozen = device->drive.state.boot_frozen;
	u32 last_used = max(device->drive.last_used, drive->last_used);

	lockdep_assert_held(&device->lock);
	device->drive = *drive;
	/* Since @drive was copied there may have been I/O, a piece of an erase, or a sleep. */
	device->drive.last_used = last_used;
	device->drive.progress = progress;
	device->drive.state.boot_frozen &= boot_frozen;
	hpa_update_watch(device);

	/* Rule 19 */
	if (off && !device->readahead_off)
		device->saved_ra_pages = bdi->ra_pages;
	if (off || device->readahead_off)
		WRITE_ONCE(bdi->ra_pages, off ? 0 : device->saved_ra_pages);
	device->readahead_off = off;
}

/* Rule 23 */
bool hpa_is_same_drive(const struct hpa_table *table)
{
	const struct hpa_table *live = table->device->live;

	return live && live->bdev == table->bdev &&
	       live->start_sector == table->start_sector && live->ti->len == table->ti->len &&
	       live->drive.spec.block_shift == table->drive.spec.block_shift &&
	       live->drive.spec.profile == table->drive.spec.profile &&
	       !((live->drive.spec.features ^ table->drive.spec.features) &
		 ~(HPA_QUIRKS | HPA_HAS_LOGS));
}

bool hpa_loaded_table_differs(struct hpa_device *device,
			      bool (*is_same)(const struct hpa_table *table))
{
	struct hpa_table *table;

	list_for_each_entry(table, &device->tables, node)
		if (!table->was_live && !is_same(table))
			return true;
	return false;
}

void hpa_put_busy(struct hpa_device *device)
{
	if (atomic_dec_and_test(&device->busy))
		wake_up_var(&device->busy);
}
