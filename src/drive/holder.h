/* SPDX-License-Identifier: GPL-2.0-only */
/* Whoever has a device open exclusively. */
#ifndef HPA_DRIVE_HOLDER_H
#define HPA_DRIVE_HOLDER_H

#include <linux/blkdev.h>
#include <linux/fdtable.h>

/* Only to compare with, or NULL. The holder of a partition also marks the whole disk. */
static inline void *hpa_holder(struct gendisk *disk)
{
	return READ_ONCE(disk->part0->bd_holder);
}

static inline int hpa_is_file(const void *holder, struct file *file, unsigned int fd)
{
	return file == holder;
}

/* An open with O_EXCL claims a disk in the name of its file. Returns @holder if it is in @files. */
static inline void *hpa_held_by(struct files_struct *files, void *holder)
{
	return holder && iterate_fd(files, 0, hpa_is_file, holder) ? holder : NULL;
}

#endif
