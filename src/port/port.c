// SPDX-License-Identifier: GPL-2.0-only
/* The life of a drive's SATA port. */

#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "cache/holder.h"
#include "port/port.h"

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

void hpa_cancel_port(struct hpa_port *port, const struct hpa_port_driver *driver)
{
	hpa_end_claim(port->claim, port);
	module_put(driver->owner);
}

static void release(struct hpa_port *port)
{
	struct hpa_device *device = port->device;

	hpa_cancel_port(port, port->driver);
	spin_lock(&device->lock);
	port->driver = NULL;
	port->number = -1;
	port->plugging = false;
	spin_unlock(&device->lock);
	wake_up_all(&device->wait);
}

/*
 * While this runs, a job can cut the port only for a command from the disk that is being
 * plugged. So the cut that is undone here is never one that came after the unplug.
 */
static void work_on_port(struct work_struct *work)
{
	struct hpa_port *port = container_of(work, struct hpa_port, work);
	struct hpa_device *device = port->device;
	bool cut = READ_ONCE(port->cut), leaving;

	if (!port->driver)
		return;
	if (cut)
		port->driver->unplug(port->host, !READ_ONCE(port->leaving));

	spin_lock(&device->lock);
	leaving = port->leaving;
	if (cut)
		WRITE_ONCE(port->cut, leaving);
	spin_unlock(&device->lock);

	if (leaving) {
		port->driver->destroy(port->host);
		release(port);
		return;
	}
	port->driver->plug(port->host);

	spin_lock(&device->lock);
	port->plugging = port->cut;
	spin_unlock(&device->lock);
	wake_up_all(&device->wait);
}

void hpa_free_port(struct hpa_port *port)
{
	if (!port)
		return;
	hpa_free_io_path(&port->path);
	kvfree(port);
}

static struct hpa_port *alloc_port(struct hpa_device *device)
{
	struct hpa_port *port = kvzalloc(sizeof(*port), GFP_KERNEL);

	if (!port || hpa_init_io_path(&port->path, device)) {
		hpa_free_port(port);
		return NULL;
	}
	port->device = device;
	port->number = -1;
	port->sender.by_port = true;
	INIT_WORK(&port->work, work_on_port);
	spin_lock_init(&port->lock);

	spin_lock(&device->lock);
	device->port = port;
	spin_unlock(&device->lock);
	return port;
}

enum hpa_reason hpa_prepare_port(struct hpa_device *device, const struct hpa_port_driver **driver)
{
	struct hpa_port *port = device->port ?: alloc_port(device);

	if (!port)
		return HPA_PORT_FAILED;
	*driver = get_driver();
	if (!*driver)
		return HPA_NO_PORT_DRIVER;

	port->claim = hpa_claim(hpa_disk(device), port);
	if (IS_ERR(port->claim)) {
		module_put((*driver)->owner);
		return PTR_ERR(port->claim) == -EBUSY ? HPA_IN_USE : HPA_PORT_FAILED;
	}
	port->lends = hpa_may_lend_pages(device->live->dev->bdev);
	return HPA_OK;
}

enum hpa_reason hpa_attach_port(struct hpa_port *port, const struct hpa_port_driver *driver)
{
	struct hpa_device *device = port->device;
	bool refused;
	int number;

	spin_lock(&device->lock);
	refused = hpa_loaded_table_differs(device, hpa_is_same_disk);
	if (!refused) {
		port->driver = driver;
		port->cut = false;
		port->leaving = false;
		port->plugging = true;
	}
	spin_unlock(&device->lock);
	if (refused) {
		hpa_cancel_port(port, driver);
		return HPA_RELOAD_PENDING;
	}

	number = driver->create(port);
	if (number < 0) {
		release(port);
		return HPA_PORT_FAILED;
	}
	spin_lock(&device->lock);
	port->number = number;
	spin_unlock(&device->lock);
	hpa_plug_port(port);
	return HPA_OK;
}

void hpa_cut_port(struct hpa_port *port, bool leaving)
{
	lockdep_assert_held(&port->device->lock);
	WRITE_ONCE(port->cut, true);
	WRITE_ONCE(port->leaving, leaving);
	port->plugging = true;
}

void hpa_plug_port(struct hpa_port *port)
{
	wake_up_all(&port->device->wait);
	queue_work(hpa_workqueue, &port->work);
}

void hpa_end_port(struct hpa_device *device)
{
	struct hpa_port *port = device->port;

	if (!port)
		return;
	spin_lock(&device->lock);
	if (port->driver)
		hpa_cut_port(port, true);
	spin_unlock(&device->lock);
	hpa_plug_port(port);
	flush_work(&port->work);
}
