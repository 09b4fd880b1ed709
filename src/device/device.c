// SPDX-License-Identifier: GPL-2.0-only
/* The life of the drive behind a mapped device, across its tables. */

#include <linux/slab.h>

#include "device/device.h"
#include "device/metadata.h"

static LIST_HEAD(devices);
static DEFINE_MUTEX(devices_lock);	/* never held across I/O */

static struct hpa_device *alloc_device(struct mapped_device *md)
{
	struct hpa_device *device = kzalloc(sizeof(*device), GFP_KERNEL);

	if (!device)
		return NULL;
	if (init_srcu_struct(&device->in_flight)) {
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
		cleanup_srcu_struct(&device->in_flight);
		mutex_destroy(&device->lock);
		kfree_sensitive(device);
	}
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
bool hpa_other_drive_is_loaded(struct hpa_device *device)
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
		hpa_set_live(device, NULL, NULL);
	mutex_unlock(&device->lock);
	hpa_put_device(device);
}

void hpa_set_suspended(struct hpa_device *device, bool suspended)
{
	mutex_lock(&device->lock);
	device->suspended = suspended;
	mutex_unlock(&device->lock);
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
		hpa_set_live(device, table, &drive);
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
	hpa_set_live(device, table, &drive);
	hpa_set_last_reason(device, HPA_OK);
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
		*hpa_current_map(device) = hpa_drive_map(&device->drive);
		set_capacity(hpa_disk(device), hpa_current_map(device)->size_sectors);
		hpa_apply_lookahead(device);
	}
	mutex_unlock(&device->lock);
	return r;
}
