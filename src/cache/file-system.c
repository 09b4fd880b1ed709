// SPDX-License-Identifier: GPL-2.0-only
/*
 * Syncing the file system on a device.
 *
 * The block layer's ways to sync a file system do not tell that it has lost a file's
 * data. Only its superblock knows that, and no exported call leads there from a device.
 * So the holder serves as a hint, and is never used as a superblock: what gets
 * synced always comes from the kernel's own list of superblocks.
 */

#include <linux/module.h>
#include <linux/uaccess.h>

#include "cache/compat.h"
#include "cache/file-system.h"

#define TYPE_NAME_SIZE	16

/**
 * struct holder - what to sync
 * @mount: what stands for the file system, only to compare with; NULL for all of its type
 * @reports: the caller will pass a failure on
 * @synced: a superblock has matched
 * @error: the first failure
 */
struct holder {
	const void *mount;
	bool reports;
	bool synced;
	int error;
};

/* @type may be any pointer. Leave @name empty unless that leads to a short string. */
static void peek_type_name(const struct file_system_type *type, char *name)
{
	const char *text;
	unsigned int i;

	if (!type || get_kernel_nofault(text, &type->name))
		return;
	for (i = 0; i < TYPE_NAME_SIZE && !get_kernel_nofault(name[i], &text[i]); i++)
		if (!name[i])
			return;
	name[0] = 0;
}

/*
 * Older btrfs claims its devices in the name of a file_system_type, and nothing leads from
 * a device to the mount. That type may be an unregistered one, which only the holder gives.
 */
static struct file_system_type *get_old_btrfs(struct file_system_type *holder)
{
	char name[TYPE_NAME_SIZE] = "";

	peek_type_name(holder, name);
	return !strcmp(name, "btrfs") && try_module_get(holder->owner) ? holder : NULL;
}

/* Return the type whose superblocks to look through, with a reference to its module, or NULL. */
static struct file_system_type *find_holder(struct block_device *bdev, struct holder *holder)
{
	struct file_system_type *type = NULL, *maybe_type;
	const struct super_block *maybe_sb;
	char name[TYPE_NAME_SIZE] = "";

	mutex_lock(hpa_holder_lock(bdev));
	holder->mount = hpa_mount_of(bdev);
	maybe_sb = holder->mount;
	if (!maybe_sb)
		type = get_old_btrfs(bdev->bd_holder);
	else if (!get_kernel_nofault(maybe_type, &maybe_sb->s_type))
		peek_type_name(maybe_type, name);
	mutex_unlock(hpa_holder_lock(bdev));

	return name[0] ? get_fs_type(name) : type;
}

/* As syncfs() does: it also reports, once, an earlier loss that nobody has been told of. */
static void sync_one(struct super_block *sb, void *arg)
{
	struct holder *holder = arg;
	errseq_t since;
	int r, lost;

	if (holder->mount && sb != holder->mount)
		return;

	holder->synced = true;
	since = errseq_sample(&sb->s_wb_err);
	r = sync_filesystem(sb);
	lost = holder->reports ? errseq_check_and_advance(&sb->s_wb_err, &since) : 0;
	holder->error = holder->error ?: r ?: lost;
}

int hpa_sync_holder(struct block_device *bdev, bool reports)
{
	struct holder holder = { .reports = reports };
	struct file_system_type *type = find_holder(bdev, &holder);

	if (type) {
		iterate_supers_type(type, sync_one, &holder);
		module_put(type->owner);
	}

	/* A file system with a holder of its own kind can still be asked through its methods. */
	return holder.mount && !holder.synced ? hpa_freeze_and_thaw(bdev) : holder.error;
}
