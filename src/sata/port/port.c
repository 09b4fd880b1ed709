// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a drive's SATA port.
 *
 * A disk on the port only ever sees one place of the data. When that is to move, the
 * disk is cut off in the same step, and a worker replaces it with a new one (rule 28).
 */

#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "drive/command.h"
#include "features/parts.h"
#include "sata/port/compat.h"
#include "sata/port/private.h"
#include "sata/port/rules.h"
#include "target/message.h"

static const struct hpa_port_driver *loaded_driver;
static DEFINE_MUTEX(driver_lock);

void hpa_set_port_driver(const struct hpa_port_driver *driver)
{
	mutex_lock(&driver_lock);
	loaded_driver = driver;
	mutex_unlock(&driver_lock);
}
EXPORT_SYMBOL_GPL(hpa_set_port_driver);

static const struct hpa_port_driver *get_loaded_driver(void)
{
	const struct hpa_port_driver *driver;

	mutex_lock(&driver_lock);
	driver = loaded_driver && try_module_get(loaded_driver->owner) ? loaded_driver : NULL;
	mutex_unlock(&driver_lock);
	return driver;
}

static const struct hpa_port_driver *get_driver(void)
{
	return try_then_request_module(get_loaded_driver(), "sata_hpa_offset");
}

static void free_port(struct hpa_port *port)
{
	if (port->queue)
		destroy_workqueue(port->queue);
	kvfree(port->spare);
	kvfree(port->slots);
	kfree(port);
}

/* The last step of a detach. The device may be gone after it. */
static void release(struct hpa_port *port)
{
	struct hpa_device *device = port->device;

	hpa_close_claimed(port->claim, port);
	module_put(port->driver->owner);

	spin_lock(&device->lock);
	device->port = NULL;
	device->sata_host = -1;
	hpa_set_now(device, HPA_NOW_DISK_CUT | HPA_NOW_DISK_PLUGGING, false);
	spin_unlock(&device->lock);
	free_port(port);
}

/*
 * Remove a disk that is cut off, and return whether another is to follow. No job starts
 * while the disk is cut off, so the cut that is undone here is the one that was seen.
 */
static bool unplug(struct hpa_port *port)
{
	struct hpa_device *device = port->device;
	bool leaving;

	if (!hpa_port_is_cut(port))
		return true;
	port->driver->unplug(port->host, !READ_ONCE(port->leaving));

	spin_lock(&device->lock);
	leaving = port->leaving;
	hpa_set_now(device, HPA_NOW_DISK_CUT, leaving);
	spin_unlock(&device->lock);
	return !leaving;
}

/* Return false if the new disk has been cut off meanwhile. */
static bool plug(struct hpa_port *port)
{
	struct hpa_device *device = port->device;
	bool cut;

	port->driver->plug(port->host);

	spin_lock(&device->lock);
	cut = hpa_port_is_cut(port);
	hpa_set_now(device, HPA_NOW_DISK_PLUGGING, cut);
	spin_unlock(&device->lock);
	return !cut;
}

static void work_on_port(struct work_struct *work)
{
	struct hpa_port *port = container_of(work, struct hpa_port, work);

	while (unplug(port))
		if (plug(port))
			return;
	port->driver->destroy(port->host);
	release(port);
}

void hpa_cut_port(struct hpa_port *port, bool leaving)
{
	bool has_worker = hpa_is_now(port->device, HPA_NOW_DISK_PLUGGING);

	WRITE_ONCE(port->leaving, leaving);
	hpa_set_now(port->device, HPA_NOW_DISK_CUT | HPA_NOW_DISK_PLUGGING, true);
	if (!has_worker)
		queue_work(hpa_workqueue, &port->work);
}

bool hpa_port_is_cut(struct hpa_port *port)
{
	return hpa_is_now(port->device, HPA_NOW_DISK_CUT);
}
EXPORT_SYMBOL_GPL(hpa_port_is_cut);

static struct hpa_port *alloc_port(struct hpa_device *device)
{
	struct hpa_port *port = kzalloc(sizeof(*port), GFP_KERNEL);
	unsigned int tag;

	if (!port)
		return NULL;
	port->device = device;
	port->mapped = hpa_disk(device)->part0;
	port->sender = (struct hpa_sender) { MAX_SCHEDULE_TIMEOUT, .by_port = true };
	INIT_WORK(&port->work, work_on_port);
	spin_lock_init(&port->lock);
	mutex_init(&port->spare_lock);

	port->slots = kvcalloc(HPA_PORT_TAGS, sizeof(*port->slots), GFP_KERNEL);
	for (tag = 0; port->slots && tag < HPA_PORT_TAGS; tag++)
		port->slots[tag].port = port;
	port->spare = kvmalloc(HPA_BUFFER_BYTES, GFP_KERNEL);
	port->queue = alloc_workqueue("hpa/%s", WQ_MEM_RECLAIM | HPA_WQ_PERCPU, 0,
				      dm_device_name(device->md));
	if (port->slots && port->spare && port->queue)
		return port;
	free_port(port);
	return NULL;
}

static enum hpa_reason claim(struct hpa_port *port)
{
	port->driver = get_driver();
	if (!port->driver)
		return HPA_NO_PORT_DRIVER;

	port->claim = hpa_open_claimed(disk_devt(hpa_disk(port->device)), port);
	if (!IS_ERR(port->claim))
		return HPA_OK;
	module_put(port->driver->owner);
	return PTR_ERR(port->claim) == -EBUSY ? HPA_IN_USE : HPA_PORT_FAILED;
}

/* Whether libata would also know the drive by its names */
static bool is_same_disk(const struct hpa_table *table)
{
	const struct hpa_spec *now = &table->device->drive.spec, *next = &table->drive.spec;

	return hpa_is_same_drive(table) && !strcmp(now->model, next->model) &&
	       !strcmp(now->serial, next->serial) && !strcmp(now->firmware, next->firmware) &&
	       now->wwn == next->wwn && !now->like == !next->like &&
	       (!now->like || !memcmp(now->like, next->like, ATA_SECT_SIZE));
}

static enum hpa_reason make_host(struct hpa_port *port)
{
	struct hpa_device *device = port->device;
	bool refused;
	int number;

	spin_lock(&device->lock);
	refused = hpa_loaded_table_differs(device, is_same_disk);
	if (!refused) {
		device->port = port;
		hpa_set_now(device, HPA_NOW_DISK_PLUGGING, true);
	}
	spin_unlock(&device->lock);

	number = refused ? -EBUSY :
			   port->driver->create(port, hpa_disk(device)->first_minor, &port->host);
	if (number < 0) {
		release(port);
		return refused ? HPA_RELOAD_PENDING : HPA_PORT_FAILED;
	}
	spin_lock(&device->lock);
	device->sata_host = number;
	spin_unlock(&device->lock);
	queue_work(hpa_workqueue, &port->work);
	return HPA_OK;
}

static enum hpa_reason attach_port(struct hpa_change *change)
{
	struct hpa_port *port = alloc_port(change->device);
	enum hpa_reason reason = port ? claim(port) : HPA_PORT_FAILED;

	if (reason && port)
		free_port(port);
	return reason ?: make_host(port);
}

static enum hpa_reason prepare_job(struct hpa_change *change)
{
	if (change->port_change == HPA_PORT_ATTACH)
		change->publish = attach_port;
	return change->device->port ? hpa_prepare_disk(change) : HPA_OK;
}

static bool disk_is_plugging(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_DISK_PLUGGING) && !hpa_is_now(device, HPA_NOW_SUSPENDED);
}

/* The result stands even if the sender cannot stay. A disk cannot see itself go. */
static enum hpa_reason await_disk(const struct hpa_change *change, struct hpa_sender *sender)
{
	if (change->port_change && !sender->by_port)
		hpa_wait(change->device, sender, disk_is_plugging);
	return HPA_OK;
}

/* The message has put its &enum hpa_port_change in the feature register. */
static enum hpa_reason change_port(struct hpa_device *device, const struct hpa_command *cmd)
{
	struct hpa_change change = { device, .port_change = cmd->tf.feature };
	bool attaches = change.port_change == HPA_PORT_ATTACH;
	struct hpa_sender sender = { MAX_SCHEDULE_TIMEOUT };
	enum hpa_reason reason;

	spin_lock(&device->lock);
	reason = hpa_wait_to_run(device, &sender, HPA_IO_NONE);
	if (!reason && (device->port ? !attaches : attaches)) {
		change.next = device->drive;
		/* To plug a drive in again ends the freeze of a BIOS (rule 48). */
		if (change.port_change == HPA_PORT_REPLUG)
			change.next.state.boot_frozen = 0;
		reason = hpa_apply(&change, &sender);
	} else if (!reason && change.port_change == HPA_PORT_REPLUG) {
		reason = HPA_NOT_ATTACHED;
	}
	spin_unlock(&device->lock);
	return reason;
}

static const struct hpa_message messages[] = {
	{ "attach_sata", 0, HPA_PORT_ATTACH, .run = change_port },
	{ "replug_sata", 0, HPA_PORT_REPLUG, .run = change_port },
	{ "detach_sata", 0, HPA_PORT_DETACH, .run = change_port },
	{ }
};

static const char *why_not_load(const struct hpa_table *table)
{
	if (table->device->port && !is_same_disk(table))
		return "Cannot load a table for another drive while a SATA port is attached";
	return NULL;
}

/* Whoever uses the disk. The device is suspended, and has no job. */
static void end_port(struct hpa_device *device)
{
	spin_lock(&device->lock);
	if (device->port)
		hpa_cut_port(device->port, true);
	while (hpa_is_now(device, HPA_NOW_DISK_PLUGGING))
		hpa_nap(device, TASK_IDLE, MAX_SCHEDULE_TIMEOUT);
	spin_unlock(&device->lock);
}

const struct hpa_part hpa_port_part = {
	.rules		= &hpa_port_rules,
	.messages	= messages,
	.why_not_load	= why_not_load,
	.end		= end_port,
	.prepare_job	= prepare_job,
	.drained	= hpa_forget_erased_data,
	.await_job	= await_disk,
};
