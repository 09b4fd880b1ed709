// SPDX-License-Identifier: GPL-2.0-only
/* The life of the drive behind a mapped device, across its tables. */

#include <linux/dm-ioctl.h>
#include <linux/siphash.h>
#include <linux/slab.h>
#include <linux/wait_bit.h>

#include "ata/commands.h"
#include "drive/command.h"
#include "drive/holder.h"
#include "drive/map-change.h"
#include "drive/metadata.h"
#include "drive/part.h"
#include "target/methods.h"

LIST_HEAD(hpa_devices);
DEFINE_MUTEX(hpa_devices_lock);	/* held across I/O only before a sleep */

/* From the UUID or else the name: unlike a device number, they survive a reboot. */
static void set_default_serial(struct hpa_device *device)
{
	static const siphash_key_t key;
	char name[DM_NAME_LEN] = "", uuid[DM_UUID_LEN] = "";
	const char *id;

	dm_copy_name_and_uuid(device->md, name, uuid);
	id = *uuid ? uuid : name;
	snprintf(device->default_serial, sizeof(device->default_serial), "HPA%016llX",
		 siphash(id, strlen(id), &key));
}

static void free_device(struct hpa_device *device)
{
	hpa_tell_parts(free_device, device);
	kfree(device->job);
	hpa_free_maps(&device->maps);
	kfree_sensitive(device);
}

static struct hpa_device *alloc_device(struct mapped_device *md)
{
	struct hpa_device *device = kzalloc(sizeof(*device), GFP_KERNEL);

	if (!device)
		return NULL;
	device->job = hpa_alloc_job();
	if (!device->job || hpa_init_maps(&device->maps)) {
		free_device(device);
		return NULL;
	}

	device->md = md;
	device->now = HPA_NOW_SUSPENDED;
	device->sata_host = -1;
	set_default_serial(device);
	spin_lock_init(&device->lock);
	INIT_LIST_HEAD(&device->tables);
	init_waitqueue_head(&device->wait);
	ratelimit_default_init(&device->log_limit);
	list_add(&device->node, &hpa_devices);
	return device;
}

static struct hpa_device *find_device(struct mapped_device *md)
{
	struct hpa_device *device;

	list_for_each_entry(device, &hpa_devices, node)
		if (device->md == md)
			return device;
	return NULL;
}

static struct hpa_device *hpa_get_device(struct mapped_device *md)
{
	struct hpa_device *device;

	mutex_lock(&hpa_devices_lock);
	device = find_device(md) ?: alloc_device(md);
	if (device)
		device->users++;
	mutex_unlock(&hpa_devices_lock);
	return device;
}

static void hpa_put_device(struct hpa_device *device)
{
	bool last;

	mutex_lock(&hpa_devices_lock);
	last = !--device->users;
	if (last)
		list_del(&device->node);
	mutex_unlock(&hpa_devices_lock);

	if (last)
		free_device(device);
}

/* What a new drive starts with */
static const struct hpa_nv *first_nv(const struct hpa_table *table)
{
	return table->metadata.dev ? &table->metadata.stored.nv : &table->drive.state.nv;
}

static sector_t first_sectors(const struct hpa_table *table)
{
	return first_nv(table)->cap.blocks << table->drive.spec.block_shift;
}

/* Rules 21 and 23 */
static const char *why_not_load(const struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	struct gendisk *disk = hpa_disk(device);
	bool is_other = device->live && !hpa_is_same_drive(table);

	if (is_other && device->drive.state.offset)
		return "Cannot change device, start, length or profile in offset mode";
	if (is_other && first_sectors(table) < get_capacity(disk) && hpa_holder(disk))
		return "Cannot load a table for a smaller drive while it is mounted or held";
	return hpa_ask_parts(why_not_load, table);
}

static void name_drive(struct hpa_spec *spec, const struct hpa_device *device)
{
	if (!*spec->model)
		strscpy(spec->model, "DM-HPA-OFFSET", sizeof(spec->model));
	if (!*spec->serial)
		strscpy(spec->serial, device->default_serial, sizeof(spec->serial));
	if (!*spec->firmware)
		strscpy(spec->firmware, HPA_FIRMWARE, sizeof(spec->firmware));
}

int hpa_attach(struct hpa_table *table)
{
	struct hpa_device *device = hpa_get_device(dm_table_get_md(table->ti->table));
	const char *refusal;
	int r;

	table->ti->error = "Cannot allocate the drive";
	if (!device)
		return -ENOMEM;
	table->device = device;
	name_drive(&table->drive.spec, device);
	r = hpa_ask_parts(attach, table);
	if (r) {
		hpa_put_device(device);
		return r;
	}

	spin_lock(&device->lock);
	list_add(&table->node, &device->tables);
	refusal = why_not_load(table);
	spin_unlock(&device->lock);

	if (refusal)
		hpa_detach(table);
	table->ti->error = (char *)refusal;
	return refusal ? -EBUSY : 0;
}

void hpa_detach(struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	bool was_last_live;

	spin_lock(&device->lock);
	list_del(&table->node);
	was_last_live = device->live == table;
	spin_unlock(&device->lock);

	if (was_last_live) {
		/* A suspend has waited already, unless this is a removal that was killed. */
		wait_var_event(&device->busy, !atomic_read(&device->busy));
		hpa_tell_parts(end, device);

		spin_lock(&device->lock);
		if (device->live == table)
			device->live = NULL;
		spin_unlock(&device->lock);
	}
	hpa_put_device(device);
}

/* Metadata that is new to a drive learns its state (rule 23), and a crash is made good. */
static int update_metadata(struct hpa_table *table, const struct hpa_nv *nv)
{
	const struct hpa_stored *stored = &table->metadata.stored;

	if (hpa_same_nv(nv, &stored->nv) && !stored->fallback_erases &&
	    !hpa_identity_changes(&table->metadata))
		return 0;

	switch (hpa_store_metadata(table, nv)) {
	case HPA_OK:
		return 0;
	case HPA_READ_ONLY:
		DMWARN("%s: the metadata is read-only, and holds another state",
		       dm_device_name(table->device->md));
		return 0;
	default:
		DMERR("%s: Cannot write the metadata", dm_device_name(table->device->md));
		return -EIO;
	}
}

static void make_live(struct hpa_table *table, bool same)
{
	struct hpa_device *device = table->device;
	struct hpa_table *before;

	spin_lock(&device->lock);
	before = same ? device->live : NULL;
	device->live = table;
	device->drive.spec = table->drive.spec;
	if (!same) {
		hpa_power_on(&device->drive, *first_nv(table));
		device->drive.power_cycles = 0;
		device->last_reason = HPA_OK;
		atomic64_set(&device->rejected_io, 0);
	}
	hpa_tell_parts(make_live, table, before);
	spin_unlock(&device->lock);
}

/* A table's first resume. If it fails the device stays suspended, and it can be repeated. */
static int adopt(struct hpa_table *table, bool same)
{
	const char *why;
	int r;

	/* The old table is about to go whatever happens, and the state must not. */
	if (same)
		make_live(table, true);

	/* Again, since the old table may have written it after our constructor ran */
	r = hpa_load_metadata(table, &why);
	if (r) {
		DMERR("%s: %s", dm_device_name(table->device->md), why);
		return r;
	}
	r = update_metadata(table, same ? &table->device->drive.state.nv : first_nv(table));
	if (!r && !same)
		make_live(table, false);
	return r;
}

int hpa_take_over(struct hpa_table *table)
{
	struct hpa_device *device = table->device;
	struct block_device *bdev = hpa_disk(device)->part0;
	bool same;
	int r;

	spin_lock(&device->lock);
	same = hpa_is_same_drive(table);
	spin_unlock(&device->lock);

	/* A table swap has set the native size. Take that back first, whatever follows. */
	hpa_restore_size(bdev, same ? device->maps.in_force->map.size_sectors :
				      first_sectors(table));

	r = table->was_live ? 0 : adopt(table, same);
	if (r)
		return r;

	/* No bio is in flight. A table swap has also reset the read-ahead. */
	spin_lock(&device->lock);
	table->was_live = true;
	hpa_publish_map(&device->maps, hpa_drive_map(&device->drive));
	hpa_set_drive(device, &device->drive);
	spin_unlock(&device->lock);

	if (!same) {
		invalidate_bdev(bdev);
		set_capacity(bdev->bd_disk, device->maps.in_force->map.size_sectors);
	}
	return 0;
}
