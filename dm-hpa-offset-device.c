// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drive behind a mapped device: its life across tables, and the one path
 * by which every command runs and its result is put into effect.
 */

#include <linux/backing-dev-defs.h>
#include <linux/dm-ioctl.h>
#include <linux/slab.h>

#include "dm-hpa-offset.h"

static LIST_HEAD(devices);
static DEFINE_MUTEX(devices_lock);	/* never held across I/O */

static struct hpa_device *alloc_device(struct mapped_device *md)
{
	struct hpa_device *device = kzalloc(sizeof(*device), GFP_KERNEL);

	if (!device)
		return NULL;
	device->ioctl_disk = hpa_alloc_ioctl_disk(device);
	if (!device->ioctl_disk || init_srcu_struct(&device->in_flight)) {
		put_disk(device->ioctl_disk);
		kfree(device);
		return NULL;
	}

	device->md = md;
	device->suspended = true;
	RCU_INIT_POINTER(device->map, device->maps);
	mutex_init(&device->lock);
	INIT_LIST_HEAD(&device->tables);
	spin_lock_init(&device->status_lock);
	ratelimit_default_init(&device->log_limit);
	list_add(&device->node, &devices);
	return device;
}

static struct hpa_device *find_device(struct mapped_device *md)
{
	struct hpa_device *device;

	list_for_each_entry(device, &devices, node)
		if (device->md == md)
			return device;
	return NULL;
}

static struct hpa_device *hpa_get_device(struct mapped_device *md)
{
	struct hpa_device *device;

	mutex_lock(&devices_lock);
	device = find_device(md) ?: alloc_device(md);
	if (device)
		device->users++;
	mutex_unlock(&devices_lock);
	return device;
}

static void hpa_put_device(struct hpa_device *device)
{
	bool last;

	mutex_lock(&devices_lock);
	last = !--device->users;
	if (last)
		list_del(&device->node);
	mutex_unlock(&devices_lock);

	if (last) {
		put_disk(device->ioctl_disk);
		cleanup_srcu_struct(&device->in_flight);
		mutex_destroy(&device->lock);
		kfree_sensitive(device);
	}
}

static void set_live(struct hpa_device *device, struct hpa_table *table,
		     const struct hpa_drive *drive)
{
	lockdep_assert_held(&device->lock);

	spin_lock(&device->status_lock);
	device->live = table;
	if (drive)
		device->drive = *drive;
	spin_unlock(&device->status_lock);
}

static void set_last_reason(struct hpa_device *device, enum hpa_reason reason)
{
	spin_lock(&device->status_lock);
	device->last_reason = reason;
	spin_unlock(&device->status_lock);
}

/* Rule 23: would @table carry on with the live table's state? */
static bool is_same_drive(const struct hpa_table *table)
{
	const struct hpa_table *live = table->device->live;

	return live && live->dev->bdev == table->dev->bdev &&
	       live->start_sector == table->start_sector && live->ti->len == table->ti->len &&
	       live->drive.spec.block_shift == table->drive.spec.block_shift &&
	       live->drive.spec.profile == table->drive.spec.profile;
}

/*
 * Such a table cannot be loaded in offset mode, so offset mode cannot be entered
 * while one is. To refuse it at resume would be too late: the old table is gone.
 */
static bool other_drive_is_loaded(struct hpa_device *device)
{
	struct hpa_table *table;

	list_for_each_entry(table, &device->tables, node)
		if (!table->was_live && !is_same_drive(table))
			return true;
	return false;
}

int hpa_attach(struct hpa_table *table)
{
	struct hpa_device *device = hpa_get_device(dm_table_get_md(table->ti->table));
	bool refused;

	if (!device) {
		table->ti->error = "Cannot allocate the drive";
		return -ENOMEM;
	}
	table->device = device;

	mutex_lock(&device->lock);
	list_add(&table->node, &device->tables);
	refused = device->live && device->drive.state.offset && !is_same_drive(table);
	mutex_unlock(&device->lock);

	if (refused) {
		hpa_detach(table);
		table->ti->error = "Cannot change device, start, length or profile in offset mode";
		return -EBUSY;
	}
	return 0;
}

void hpa_detach(struct hpa_table *table)
{
	struct hpa_device *device = table->device;

	mutex_lock(&device->lock);
	list_del(&table->node);
	if (device->live == table)
		set_live(device, NULL, NULL);
	mutex_unlock(&device->lock);
	hpa_put_device(device);
}

void hpa_set_suspended(struct hpa_device *device, bool suspended)
{
	mutex_lock(&device->lock);
	device->suspended = suspended;
	mutex_unlock(&device->lock);
}

/* Rule 19 */
static void apply_lookahead(struct hpa_device *device)
{
	struct backing_dev_info *bdi = hpa_disk(device)->bdi;
	bool off = !hpa_lookahead(&device->drive);

	if (off && !device->readahead_off)
		device->saved_ra_pages = bdi->ra_pages;
	if (off || device->readahead_off)
		WRITE_ONCE(bdi->ra_pages, off ? 0 : device->saved_ra_pages);
	device->readahead_off = off;
}

static struct hpa_map *current_map(struct hpa_device *device)
{
	return rcu_dereference_protected(device->map, lockdep_is_held(&device->lock));
}

/* Rule 23: the state carries on, so metadata that is new to the drive has to learn it. */
static int update_metadata(struct hpa_table *table)
{
	struct hpa_cap nv = table->device->drive.state.nv, stored = table->metadata.stored.nv;

	if (nv.blocks == stored.blocks && nv.set_by == stored.set_by)
		return 0;

	switch (hpa_store_metadata(table, nv)) {
	case HPA_OK:
		return 0;
	case HPA_READ_ONLY:
		DMWARN("%s: the metadata is read-only, and holds another cap",
		       dm_device_name(table->device->md));
		return 0;
	default:
		DMERR("%s: Cannot write the metadata", dm_device_name(table->device->md));
		return -EIO;
	}
}

/* A table's first resume. If it fails the device stays suspended, and it can be repeated. */
static int adopt(struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	struct hpa_drive drive = table->drive;
	bool same = is_same_drive(table);
	const char *why;
	int r;

	/* The old table is about to go whatever happens, and the state must not. */
	if (same) {
		drive.state = device->drive.state;
		set_live(device, table, &drive);
		memzero_explicit(&drive, sizeof(drive));
	}

	/* Again, since the old table may have written it after our constructor ran */
	r = hpa_load_metadata(table, &why);
	if (r) {
		DMERR("%s: %s", dm_device_name(device->md), why);
		return r;
	}
	if (same)
		return update_metadata(table);

	if (table->metadata.dev)
		hpa_power_on(&drive, table->metadata.stored.nv);
	set_live(device, table, &drive);
	set_last_reason(device, HPA_OK);
	atomic64_set(&device->rejected_io, 0);
	return 0;
}

int hpa_take_over(struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	int r;

	mutex_lock(&device->lock);
	r = table->was_live ? 0 : adopt(table);
	if (!r) {
		table->was_live = true;

		/* No bio is in flight. A table swap has reset the size and the read-ahead. */
		*current_map(device) = hpa_drive_map(&device->drive);
		set_capacity(hpa_disk(device), current_map(device)->size_sectors);
		apply_lookahead(device);
	}
	mutex_unlock(&device->lock);
	return r;
}

/* Rule 20. New bios take the new map at once, while those of the old one drain. */
static void publish_map(struct hpa_device *device, const struct hpa_map *map,
			struct hpa_switch *sw)
{
	struct hpa_map *spare = &device->maps[current_map(device) == &device->maps[0]];

	*spare = *map;
	hpa_switch_begin(sw);
	rcu_assign_pointer(device->map, spare);
	hpa_switch_resize(sw);
	synchronize_srcu_expedited(&device->in_flight);
	hpa_switch_end(sw);
}

/* Make @next the drive, or change nothing. */
static enum hpa_reason apply(struct hpa_table *table, const struct hpa_drive *next)
{
	struct hpa_device *device = table->device;
	const struct hpa_map *old = current_map(device);
	struct hpa_map map = hpa_drive_map(next);
	struct hpa_switch sw = {
		.bdev = hpa_disk(device)->part0,
		.old_sectors = old->size_sectors,
		.new_sectors = map.size_sectors,
		.moves = map.shift_sectors != old->shift_sectors,
	};
	bool remaps = sw.moves || sw.new_sectors != sw.old_sectors;
	enum hpa_reason reason;

	if (sw.moves && other_drive_is_loaded(device))
		return HPA_RELOAD_PENDING;

	if (remaps) {
		reason = hpa_switch_prepare(&sw);
		if (reason)
			return reason;
	}

	/* Rule 22. This is the last step that can fail. */
	if (next->state.nv_set_used && !device->drive.state.nv_set_used) {
		reason = hpa_store_metadata(table, next->state.nv);
		if (reason) {
			if (remaps)
				hpa_switch_cancel(&sw);
			return reason;
		}
	}

	/* Before the uevent, whose listeners will ask for the status */
	set_live(device, table, next);
	apply_lookahead(device);

	if (remaps) {
		publish_map(device, &map, &sw);
		dm_table_event(table->ti->table);
	}
	return HPA_OK;
}

static void run_command(struct hpa_table *table, struct hpa_command *cmd)
{
	struct hpa_device *device = table->device;
	struct hpa_drive next = device->drive;
	enum hpa_reason reason;

	/* Applied even if the drive refused: that still breaks a pair, or uses up a try. */
	hpa_execute(&next, cmd);
	reason = apply(table, &next);
	if (reason) {
		cmd->reason = reason;
		device->drive.state.pair = HPA_WIDTH_NONE;
	} else if (!cmd->reason) {
		cmd->reason = hpa_do_io(table, cmd);
	} else if (cmd->reason == HPA_PAST_MAX || cmd->reason == HPA_ACROSS_WRAP) {
		atomic64_inc(&device->rejected_io);
	}
	memzero_explicit(&next, sizeof(next));
}

void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text)
{
	char name[DM_NAME_LEN] = "";

	set_last_reason(device, reason);
	if (!__ratelimit(&device->log_limit))
		return;
	dm_copy_name_and_uuid(device->md, name, NULL);
	DMWARN("%s (%s): refused: %s: %s", name, dm_device_name(device->md),
	       hpa_reasons[reason].name, text);
}

/* Hosts probe for SCSI features all the time, and the drive never sees that. */
static bool is_worth_reporting(const struct hpa_command *cmd)
{
	return cmd->kind != HPA_SCSI || cmd->io.op != HPA_IO_NONE;
}

int hpa_submit(struct hpa_device *device, struct hpa_command *cmd)
{
	if (mutex_lock_killable(&device->lock))
		return -EINTR;

	if (device->suspended)
		cmd->reason = HPA_SUSPENDED;
	else
		run_command(device->live, cmd);

	if (cmd->reason) {
		cmd->done_bytes = 0;
		if (is_worth_reporting(cmd))
			hpa_report(device, cmd->reason, hpa_reasons[cmd->reason].text);
	} else if (cmd->is_setting) {
		set_last_reason(device, HPA_OK);
	}

	mutex_unlock(&device->lock);
	return 0;
}
