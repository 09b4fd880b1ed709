// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stalls a detach for as long as "stalls" is set, at the removal of the port's platform
 * device. libata's host has been freed by then, and the drive still has its port.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static bool stalls = true, reached;
module_param(stalls, bool, 0644);
module_param(reached, bool, 0444);

static int on_event(struct notifier_block *block, unsigned long event, void *dev)
{
	if (event != BUS_NOTIFY_DEL_DEVICE || !strstarts(dev_name(dev), "sata_hpa_offset."))
		return NOTIFY_DONE;
	reached = true;
	while (READ_ONCE(stalls))
		msleep(20);
	return NOTIFY_OK;
}

static struct notifier_block notifier = { .notifier_call = on_event };

static int __init stall_init(void)
{
	return bus_register_notifier(&platform_bus_type, &notifier);
}
module_init(stall_init);

static void __exit stall_exit(void)
{
	WRITE_ONCE(stalls, false);
	bus_unregister_notifier(&platform_bus_type, &notifier);
}
module_exit(stall_exit);

MODULE_DESCRIPTION("Test stall in the detach of a SATA port");
MODULE_LICENSE("GPL");
