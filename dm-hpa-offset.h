/* SPDX-License-Identifier: GPL-2.0-only */
/* What the target's files share. Documentation/architecture.rst is the tour. */
#ifndef DM_HPA_OFFSET_H
#define DM_HPA_OFFSET_H

#include <linux/mutex.h>
#include <linux/ratelimit.h>

#include "ata/drive.h"
#include "dm-hpa-offset-compat.h"
#include "dm-hpa-offset-record.h"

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
	struct list_head node;
	bool was_live;
};

/**
 * struct hpa_device - the drive behind one mapped device; outlives a reload
 * @map: the one of @maps that is in force; replaced under @lock
 * @in_flight: read-held by each bio from map to end_io
 * @maps: the one not in force has no readers whenever @lock is free
 * @md: the mapped device
 * @ioctl_disk: where dm sends its ioctls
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
	struct gendisk *ioctl_disk;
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

/* For callers that get an errno, not registers */
static inline int hpa_errno(enum hpa_reason reason)
{
	if (!reason)
		return 0;
	return hpa_reasons[reason].busy ? -EBUSY : -EIO;
}

/* dm-hpa-offset-table.c */

/**
 * hpa_parse_table() - check a table line and open its devices
 * @table: zeroed but for its target
 * @args: the line's words
 *
 * Return: 0, or an errno with the target's error set. Either way the caller
 * puts the devices that were opened.
 */
int hpa_parse_table(struct hpa_table *table, struct dm_arg_set *args);

/**
 * hpa_emit_table() - print a line that loads to the same configuration
 * @table: the table
 * @result: where to
 * @maxlen: its size in bytes
 */
void hpa_emit_table(const struct hpa_table *table, char *result, unsigned int maxlen);

/* dm-hpa-offset-device.c */

/**
 * hpa_attach() - join a new table to its mapped device's drive
 * @table: parsed
 *
 * Return: 0, or an errno with the target's error set.
 */
int hpa_attach(struct hpa_table *table);

/**
 * hpa_detach() - undo hpa_attach(); the drive goes with its last table
 * @table: the table
 */
void hpa_detach(struct hpa_table *table);

/**
 * hpa_take_over() - make a table the live one, while I/O is suspended
 * @table: the table
 *
 * Return: 0 or an errno.
 */
int hpa_take_over(struct hpa_table *table);

/**
 * hpa_set_suspended() - wait for the running command, then refuse or allow more
 * @device: the device
 * @suspended: refuse them
 */
void hpa_set_suspended(struct hpa_device *device, bool suspended);

/**
 * hpa_submit() - run a command and put the next state into effect
 * @device: the device, inside dm's SRCU read section
 * @cmd: the command; gets its result
 *
 * Return: 0 even if the drive refused it, or -EINTR if it never ran.
 */
int hpa_submit(struct hpa_device *device, struct hpa_command *cmd);

/**
 * hpa_report() - put a refusal in the log and the status
 * @device: the device
 * @reason: the rule
 * @text: the explanation
 */
void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text);

/* dm-hpa-offset-cache.c */

/**
 * struct hpa_switch - a change of map, as the page cache has to see it
 * @bdev: the mapped device
 * @old_sectors: its size before
 * @new_sectors: its size after
 * @moves: its sectors will land elsewhere
 * @fenced: buffered I/O has to wait; set by hpa_switch_prepare()
 */
struct hpa_switch {
	struct block_device *bdev;
	sector_t old_sectors;
	sector_t new_sectors;
	bool moves;
	bool fenced;
};

/**
 * hpa_switch_prepare() - write out what is cached under the old map
 * @sw: the change
 *
 * Return: %HPA_OK, to be followed by hpa_switch_cancel(), or by
 * hpa_switch_begin(), hpa_switch_resize() and hpa_switch_end(). Otherwise
 * why the map cannot change now.
 */
enum hpa_reason hpa_switch_prepare(struct hpa_switch *sw);

/**
 * hpa_switch_cancel() - the old map stays after all
 * @sw: the change
 */
void hpa_switch_cancel(struct hpa_switch *sw);

/**
 * hpa_switch_begin() - the new map is about to be published
 * @sw: the change
 */
void hpa_switch_begin(struct hpa_switch *sw);

/**
 * hpa_switch_resize() - the new map has been published
 * @sw: the change
 */
void hpa_switch_resize(struct hpa_switch *sw);

/**
 * hpa_switch_end() - the last bio under the old map has ended
 * @sw: the change
 */
void hpa_switch_end(struct hpa_switch *sw);

/* dm-hpa-offset-io.c */

/**
 * hpa_sync_io() - read or write, and wait
 * @bdev: the device
 * @opf: the operation and its flags
 * @sector: where
 * @data: from vmalloc(), at a multiple of the logical block
 * @bytes: how much
 *
 * Return: 0 or an errno.
 */
int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes);

/**
 * hpa_do_io() - do the I/O that the drive planned for a command
 * @table: the live table, with its device's lock held so that the map stays
 * @cmd: a command that has not failed; to read or write, its data is from vmalloc()
 */
enum hpa_reason hpa_do_io(const struct hpa_table *table, const struct hpa_command *cmd);

/* dm-hpa-offset-ioctl.c */

/**
 * hpa_alloc_ioctl_disk() - make the disk that takes a drive's ioctls
 * @device: the device
 *
 * Return: the disk, for put_disk() to free, or NULL.
 */
struct gendisk *hpa_alloc_ioctl_disk(struct hpa_device *device);

/* dm-hpa-offset-metadata.c */

/**
 * hpa_load_metadata() - read a table's metadata, if it has any
 * @table: the table; new metadata counts as holding the cap from its line
 * @why: on failure, the cause
 *
 * Return: 0 or an errno.
 */
int hpa_load_metadata(struct hpa_table *table, const char **why);

/**
 * hpa_store_metadata() - put a cap on stable storage, if the table has metadata
 * @table: the live table, with its device's lock held
 * @nv: the cap
 */
enum hpa_reason hpa_store_metadata(struct hpa_table *table, struct hpa_cap nv);

/* dm-hpa-offset-message.c */

/**
 * hpa_message() - the target's message method
 * @ti: the target
 * @argc: how many words
 * @argv: the words; a password among them is wiped
 * @result: for the reply
 * @maxlen: its size in bytes
 *
 * Return: 0, 1 if there is a reply, or an errno.
 */
int hpa_message(struct dm_target *ti, unsigned int argc, char **argv,
		char *result, unsigned int maxlen);

#endif
