// SPDX-License-Identifier: GPL-2.0-only
/*
 * Starts the writeback of "disk" in a sleep, just after the freezer has run. The kernel's own
 * writeback can start then too, but a test cannot time it. It keeps the disk open.
 *
 * It also makes the sleep last. pm_test_delay cannot, because that is a busy loop, and Linux
 * 6.1 calibrates such loops to almost nothing on an emulated guest's second CPU.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/pagemap.h>
#include <linux/pm_domain.h>

static char *disk = "";
module_param(disk, charp, 0444);

static struct file *file;
static struct device *device;

static int start_writeback(struct device *dev)
{
	return filemap_fdatawrite(file->f_mapping);
}

static int wake_late(struct device *dev)
{
	ssleep(4);
	return 0;
}

static struct dev_pm_domain domain = { .ops = { .prepare = start_writeback, .resume = wake_late } };

static int __init write_init(void)
{
	file = filp_open(disk, O_RDONLY, 0);
	if (IS_ERR(file))
		return PTR_ERR(file);
	device = root_device_register("write-asleep");
	if (IS_ERR(device)) {
		fput(file);
		return PTR_ERR(device);
	}
	dev_pm_domain_set(device, &domain);
	return 0;
}
module_init(write_init);

static void __exit write_exit(void)
{
	root_device_unregister(device);
	fput(file);
}
module_exit(write_exit);

MODULE_DESCRIPTION("Test writeback during a sleep");
MODULE_LICENSE("GPL");
