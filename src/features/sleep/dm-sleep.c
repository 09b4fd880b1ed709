// SPDX-License-Identifier: GPL-2.0-only
/*
 * The machine's suspend and hibernation (rule 49).
 *
 * The freezer stops the worker of a loop device, and the server of an NBD device. Whatever
 * needs the backing device is therefore done or paused here, before the freezer runs.
 */

#include <linux/suspend.h>

#include "drive/wait.h"
#include "features/parts.h"
#include "target/methods.h"
#include "target/request.h"

/* As long as the freezer waits for a task */
#define PATIENCE	(20 * HZ)

static bool sleeping, has_slept;	/* only the notifier writes these */

static bool all_devices(bool (*test)(struct hpa_device *device))
{
	struct hpa_device *device;
	bool passed = true;

	mutex_lock(&hpa_devices_lock);
	list_for_each_entry(device, &hpa_devices, node)
		passed = passed && test(device);
	mutex_unlock(&hpa_devices_lock);
	return passed;
}

/* Rule 48 says which freeze a sleep ends. */
static bool follow(struct hpa_device *device)
{
	spin_lock(&device->lock);
	hpa_set_now(device, HPA_NOW_SLEEPING, READ_ONCE(sleeping));
	if (READ_ONCE(has_slept))
		device->drive.state.boot_frozen = 0;
	spin_unlock(&device->lock);
	return true;
}

static void set_sleeping(bool now, bool ends_freezes)
{
	WRITE_ONCE(sleeping, now);
	WRITE_ONCE(has_slept, ends_freezes);
	all_devices(follow);
	WRITE_ONCE(has_slept, false);
}

/* In place of sd's flush, which would come after the freezer */
static bool flushes_in_time(struct hpa_device *device)
{
	/* Not the ATA command, which would come between the two of somebody's pair */
	struct hpa_request request = {
		.scsi = { .cdb = { SYNCHRONIZE_CACHE }, .cdb_bytes = 10 },
		.timeout = PATIENCE,
	};

	hpa_send(device, &request);
	return request.scsi.cmd.reason != HPA_TIMED_OUT;
}

static bool needs_backing_device(const struct hpa_device *device)
{
	return hpa_is_now(device, HPA_NOW_JOB_RUNNING | HPA_NOW_ERASER_WRITING |
				  HPA_NOW_DISK_PLUGGING | HPA_NOW_DISK_ERASING);
}

static bool gets_ready(struct hpa_device *device)
{
	struct hpa_sender sender = { PATIENCE, .is_kernel = true };
	bool is_quiet, has_port;

	spin_lock(&device->lock);
	is_quiet = !hpa_wait(device, &sender, needs_backing_device);
	has_port = device->port;
	spin_unlock(&device->lock);

	if (is_quiet && (!has_port || flushes_in_time(device)))
		return true;
	DMERR("%s: the machine cannot sleep: %s has not ended in time", dm_device_name(device->md),
	      is_quiet ? "a flush" : "a command or an erase");
	return false;
}

static int on_sleep(struct notifier_block *block, unsigned long event, void *unused)
{
	switch (event) {
	case PM_SUSPEND_PREPARE:
	case PM_HIBERNATION_PREPARE:
	case PM_RESTORE_PREPARE:
		set_sleeping(true, false);
		if (all_devices(gets_ready))
			return NOTIFY_OK;
		/* A notifier that refuses is not told of the end. */
		set_sleeping(false, false);
		return notifier_from_errno(-EBUSY);
	case PM_POST_SUSPEND:
	case PM_POST_HIBERNATION:
	case PM_POST_RESTORE:
		set_sleeping(false, event != PM_POST_RESTORE);
		return NOTIFY_OK;
	default:
		return NOTIFY_DONE;
	}
}

static struct notifier_block notifier = { .notifier_call = on_sleep };

static int init_sleep(void)
{
	return register_pm_notifier(&notifier);
}

static void exit_sleep(void)
{
	unregister_pm_notifier(&notifier);
}

/* A drive may be made while the machine is going to sleep. */
static int attach(struct hpa_table *table)
{
	follow(table->device);
	return 0;
}

const struct hpa_part hpa_sleep_part = {
	.init	= init_sleep,
	.exit	= exit_sleep,
	.attach	= attach,
};
