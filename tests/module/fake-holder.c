// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds a device as a file system does, with methods of its own. Its holder is a decoy: it
 * has the type of a real file system where a superblock has it, and poison everywhere else.
 */

#include <linux/blkdev.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/poison.h>

static char *path, *type;
static int freeze_errno, freezes, thaws;
module_param(path, charp, 0444);
module_param(type, charp, 0444);
module_param(freeze_errno, int, 0644);
module_param(freezes, int, 0444);
module_param(thaws, int, 0444);

#ifdef HAVE_BDEV_FILE

static struct super_block decoy;
static struct file *held;

static int fake_freeze(struct block_device *bdev)
{
	mutex_unlock(&bdev->bd_holder_lock);
	freezes++;
	return -freeze_errno;
}

static int fake_thaw(struct block_device *bdev)
{
	mutex_unlock(&bdev->bd_holder_lock);
	thaws++;
	return 0;
}

static const struct blk_holder_ops fake_ops = {
	.freeze	= fake_freeze,
	.thaw	= fake_thaw,
};

static int __init fake_init(void)
{
	memset(&decoy, POISON_FREE, sizeof(decoy));
	if (type) {
		decoy.s_type = get_fs_type(type);
		if (!decoy.s_type)
			return -ENODEV;
		module_put(decoy.s_type->owner);
	}
	held = bdev_file_open_by_path(path, BLK_OPEN_READ, &decoy, &fake_ops);
	return PTR_ERR_OR_ZERO(held);
}
module_init(fake_init);

static void __exit fake_exit(void)
{
	bdev_fput(held);
}
module_exit(fake_exit);

#endif

MODULE_DESCRIPTION("Test holder of a block device that is no superblock");
MODULE_LICENSE("GPL");
