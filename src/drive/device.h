/* SPDX-License-Identifier: GPL-2.0-only */
/* One drive in a kernel, and the tables that describe it. */
#ifndef HPA_DRIVE_DEVICE_H
#define HPA_DRIVE_DEVICE_H

#include <linux/device-mapper.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "ata/record.h"
#include "drive/compat.h"
#include "drive/in-flight.h"

#define DM_MSG_PREFIX "hpa-offset"

enum hpa_keeping { HPA_LEAVE_IDENTITY, HPA_STORE_IDENTITY, HPA_FORGET_IDENTITY };

/**
 * struct hpa_metadata - where a table keeps the non-volatile state
 * @dev: the device, or NULL if the table has no metadata
 * @sector: where on @dev
 * @keeping: what the table does with the identity there
 * @identity: what that is to be
 * @stored: what is there; once the table is live, only a resume or the job uses it
 */
struct hpa_metadata {
	struct dm_dev *dev;
	sector_t sector;
	enum hpa_keeping keeping;
	struct hpa_identity identity;
	struct hpa_stored stored;
};

/**
 * struct hpa_table - one loaded table line; constant unless a field says otherwise
 * @device: what it shares with the mapped device's other table
 * @dev: the backing device
 * @bdev: its block device
 * @start_sector: where the medium starts on @dev
 * @ti: the target that owns it
 * @options: a bit for each option that the line gave
 * @max_sectors: the value of that option, or the native size
 * @dco_sectors: the value of that option, or 0
 * @extras: the feature sets and quirks that the line named
 * @exclusive_switch: the line gave that option
 * @ephemeral: likewise
 * @page_writes: likewise
 * @wwn: the value of that option, or 0
 * @like: the value of that option; the drive points here while the table is live
 * @defects: the bad and dead sectors that the line lists, or NULL without either option
 * @drive: the drive that the line describes, as at power-on with no metadata
 * @metadata: the value of that option
 * @ioctl_disk: where dm sends its ioctls
 * @node: in @device's tables, under its lock
 * @was_live: it has been resumed; under @device's lock
 */
struct hpa_table {
	struct hpa_device *device;
	struct dm_dev *dev;
	struct block_device *bdev;
	sector_t start_sector;

	struct dm_target *ti;
	unsigned long options;
	sector_t max_sectors;
	sector_t dco_sectors;
	unsigned int extras;
	bool exclusive_switch;
	bool ephemeral;
	bool page_writes;
	u64 wwn;
	u8 like[ATA_SECT_SIZE];
	struct hpa_defects *defects;
	struct hpa_drive drive;
	struct hpa_metadata metadata;
	struct gendisk *ioctl_disk;
	struct list_head node;
	bool was_live;
};

/* What can be under way on a drive. */
enum hpa_activity {
	HPA_NOW_SUSPENDED	= BIT(0),	/* dm has begun a suspend, and not resumed */
	HPA_NOW_JOB_TAKEN	= BIT(1),	/* the job's worker or its sender is using it */
	HPA_NOW_JOB_RUNNING	= BIT(2),	/* the job's worker has not finished */
	HPA_NOW_ERASER_AWAKE	= BIT(3),	/* the eraser's worker is queued or running */
	HPA_NOW_ERASER_WRITING	= BIT(4),	/* it is waiting for the backing device */
	HPA_NOW_DISK_CUT	= BIT(5),	/* the SATA disk is cut off, and being removed */
	HPA_NOW_DISK_PLUGGING	= BIT(6),	/* that disk is being added, replaced or removed */
	HPA_NOW_DISK_SYNCING	= BIT(7),	/* the job is waiting for its cached writes */
	HPA_NOW_DISK_ERASING	= BIT(8),	/* a command of that disk awaits its erase */
	HPA_NOW_SLEEPING	= BIT(9),	/* the machine is going to sleep, or waking up */
};

/**
 * struct hpa_device - the drive behind one mapped device; outlives a reload
 * @maps: agrees with @drive whenever @lock is free
 * @checker: while some sectors are bad or dead, the part that knows them, or NULL; under @lock
 * @md: the mapped device
 * @default_serial: for tables that give none
 * @node: in the list of all devices, under that list's lock
 * @users: how many tables point here; under the same lock
 * @drive: the drive as it is now; under @lock, but watched bios peek at a few settings
 * @lock: also guards the fields from here to @port; never held across a wait
 * @live: the table that @drive belongs to, or NULL
 * @tables: the live table, and one that is loaded or has just been replaced
 * @now: the &enum hpa_activity bits; the SATA module peeks at them
 * @failing_suspend: keep a probe in @probe, where dm will see it in flight
 * @probe: that bio, or NULL
 * @readahead_off: look-ahead is off, and @saved_ra_pages is to be restored
 * @saved_ra_pages: the read-ahead before that, in pages
 * @last_reason: the last refusal since a setting succeeded
 * @sata_host: the number of the SCSI host of @port, or negative
 * @port: the SATA port while it is attached, or NULL; the mapped device's holder
 * @job: the slow part of a command; private to job.c
 * @eraser: the slow part of an erase; private to that part
 * @health: likewise for SMART and bad sectors; @drive points there too
 * @wait: woken when @now changes, or a transfer of the port ends
 * @busy: the job, the eraser and the transfers; these use @live, and dm does not know of them
 * @rejected_io: requests that the map has refused
 * @log_limit: for the lines about commands
 */
struct hpa_device {
	struct hpa_maps maps;
	const struct hpa_part *checker;

	struct mapped_device *md;
	char default_serial[ATA_ID_SERNO_LEN + 1];
	struct list_head node;
	unsigned int users;

	struct hpa_drive drive;
	spinlock_t lock;		/* see above */
	struct hpa_table *live;
	struct list_head tables;
	unsigned int now;
	bool failing_suspend;
	struct bio *probe;
	bool readahead_off;
	unsigned long saved_ra_pages;
	enum hpa_reason last_reason;
	int sata_host;
	struct hpa_port *port;

	struct hpa_job *job;
	struct hpa_eraser *eraser;
	struct hpa_health *health;
	wait_queue_head_t wait;
	atomic_t busy;
	atomic64_t rejected_io;
	struct ratelimit_state log_limit;
};

/* For the job and for transfers; the module makes and destroys it. */
extern struct workqueue_struct *hpa_workqueue;

static inline struct gendisk *hpa_disk(struct hpa_device *device)
{
	return dm_disk(device->md);
}

/* Whether any of these &enum hpa_activity bits is set */
static inline bool hpa_is_now(const struct hpa_device *device, unsigned int activities)
{
	return READ_ONCE(device->now) & activities;
}

/* Without the lock, so a reload may be adding or removing it */
static inline bool hpa_has_quirk(const struct hpa_device *device, enum hpa_feature quirk)
{
	return READ_ONCE(device->drive.spec.features) & quirk;
}

/**
 * hpa_set_now() - begin or end activities, and wake whoever waits
 * @device: the device, with its lock held
 * @activities: &enum hpa_activity bits
 * @now: whether they are under way
 */
void hpa_set_now(struct hpa_device *device, unsigned int activities, bool now);

/**
 * hpa_is_read_only() - whether the medium may not be written; "blockdev --setro" counts too
 * @table: the live table
 */
static inline bool hpa_is_read_only(const struct hpa_table *table)
{
	return table->drive.spec.read_only || bdev_read_only(hpa_disk(table->device)->part0) ||
	       bdev_read_only(table->bdev);
}

/**
 * hpa_write_sectors() - how much of a write may go to the backing device in one request
 * @table: the live table
 * @sector: where on the medium it starts
 * @sectors: its length
 *
 * If the file under a loop device takes only the first pages of a write, the loop device
 * reports success. A write within one page is done or fails. It has to carry %REQ_NOMERGE.
 */
static inline sector_t hpa_write_sectors(const struct hpa_table *table, sector_t sector,
					 sector_t sectors)
{
	sector_t in_page = (table->start_sector + sector) & (PAGE_SECTORS - 1);

	return table->page_writes ? min_t(sector_t, sectors, PAGE_SECTORS - in_page) : sectors;
}

/**
 * hpa_set_drive() - replace the drive, and make the read-ahead follow it
 * @device: the device, with its lock held
 * @drive: the new state; the caller sees to the map
 */
void hpa_set_drive(struct hpa_device *device, const struct hpa_drive *drive);

/* With that lock held, after any change to the map or to what else a bio may need */
void hpa_update_watch(struct hpa_device *device);

/**
 * hpa_is_same_drive() - whether a table would carry on with the live one's state
 * @table: attached, with its device's lock held
 */
bool hpa_is_same_drive(const struct hpa_table *table);

/**
 * hpa_loaded_table_differs() - whether a table that waits to be resumed fails a test
 * @device: the device, with its lock held
 * @is_same: hpa_is_same_drive(), or a stricter test
 *
 * What would refuse to load such a table cannot begin while one is loaded. To refuse
 * it at resume would be too late: the old table is gone.
 */
bool hpa_loaded_table_differs(struct hpa_device *device,
			      bool (*is_same)(const struct hpa_table *table));

/**
 * hpa_put_busy() - drop a count of @busy; the device may be gone after it
 * @device: the device
 */
void hpa_put_busy(struct hpa_device *device);

#endif
