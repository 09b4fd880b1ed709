/* SPDX-License-Identifier: GPL-2.0-only */
/* One drive in a kernel, and the tables that describe it. */
#ifndef HPA_DEVICE_STATE_H
#define HPA_DEVICE_STATE_H

#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "device/compat.h"
#include "device/record.h"

#define DM_MSG_PREFIX "hpa-offset"

/**
 * struct hpa_metadata - where a table keeps the non-volatile state
 * @dev: the device, or NULL if the table has no metadata
 * @sector: where on @dev
 * @stored: what is there; under the device's lock once the table is attached
 */
struct hpa_metadata {
	struct dm_dev *dev;
	sector_t sector;
	struct hpa_stored stored;
};

/**
 * struct hpa_table - one loaded table line; constant unless a field says otherwise
 * @device: what it shares with the mapped device's other table
 * @dev: the backing device
 * @start_sector: where the medium starts on @dev
 * @ti: the target that owns it
 * @options: a bit for each option that the line gave
 * @max_sectors: the value of that option, or the native size
 * @drive: the drive that the line describes, as at power-on with no metadata
 * @metadata: the value of that option
 * @ioctl_disk: where dm sends its ioctls
 * @node: in @device's tables, under its lock
 * @was_live: it has been resumed; under @device's lock
 */
struct hpa_table {
	struct hpa_device *device;
	struct dm_dev *dev;
	sector_t start_sector;

	struct dm_target *ti;
	unsigned long options;
	sector_t max_sectors;
	struct hpa_drive drive;
	struct hpa_metadata metadata;
	struct gendisk *ioctl_disk;
	struct list_head node;
	bool was_live;
};

/**
 * struct hpa_device - the drive behind one mapped device; outlives a reload
 * @map: the one of @maps that is in force; replaced under @lock
 * @in_flight: read-held by each bio from map to end_io
 * @maps: the one not in force has no readers whenever @lock is free
 * @md: the mapped device
 * @node: in the list of all devices, under that list's lock
 * @users: how many tables point here; under the same lock
 * @lock: held for the whole of a command; guards the fields down to @status_lock
 * @tables: the live table, and one that is loaded or has just been replaced
 * @suspended: refuse commands
 * @readahead_off: look-ahead is off, and @saved_ra_pages is to be restored
 * @saved_ra_pages: the read-ahead before that, in pages
 * @status_lock: lets the status be read while a command waits for I/O
 * @live: the table that @drive belongs to, or NULL; written under both locks
 * @drive: the drive as it is now; written under both locks
 * @last_reason: the last refusal since a setting succeeded; under @status_lock
 * @rejected_io: requests that the map has refused
 * @log_limit: for the lines about refused commands
 */
struct hpa_device {
	struct hpa_map __rcu *map;
	struct srcu_struct in_flight;
	struct hpa_map maps[2];

	struct mapped_device *md;
	struct list_head node;
	unsigned int users;

	struct mutex lock;		/* see above */
	struct list_head tables;
	bool suspended;
	bool readahead_off;
	unsigned long saved_ra_pages;

	spinlock_t status_lock;		/* see above */
	struct hpa_table *live;
	struct hpa_drive drive;
	enum hpa_reason last_reason;

	atomic64_t rejected_io;
	struct ratelimit_state log_limit;
};

static inline struct gendisk *hpa_disk(struct hpa_device *device)
{
	return dm_disk(device->md);
}

/* Each needs the device's lock. */
void hpa_set_live(struct hpa_device *device, struct hpa_table *table,
		  const struct hpa_drive *drive);
void hpa_apply_lookahead(struct hpa_device *device);
struct hpa_map *hpa_current_map(struct hpa_device *device);

void hpa_set_last_reason(struct hpa_device *device, enum hpa_reason reason);

#endif
