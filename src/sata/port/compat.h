/* SPDX-License-Identifier: GPL-2.0-only */
/* How kernels open a disk exclusively. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_SATA_PORT_COMPAT_H
#define HPA_SATA_PORT_COMPAT_H

#include <linux/blkdev.h>
#include <linux/file.h>

/* Returns what hpa_close_claimed() takes, or an ERR_PTR(). */
static inline void *hpa_open_claimed(dev_t number, void *holder)
{
#if defined(HAVE_BDEV_FILE)
	return bdev_file_open_by_dev(number, BLK_OPEN_READ, holder, NULL);
#elif defined(HAVE_BDEV_HANDLE)
	return bdev_open_by_dev(number, BLK_OPEN_READ, holder, NULL);
#elif !defined(BLK_OPEN_READ)
	return blkdev_get_by_dev(number, FMODE_READ | FMODE_EXCL, holder);
#else
	return blkdev_get_by_dev(number, BLK_OPEN_READ, holder, NULL);
#endif
}

/* At once, so that a removal can follow */
static inline void hpa_close_claimed(void *claim, void *holder)
{
#if defined(HAVE_BDEV_FILE)
	__fput_sync(claim);
#elif defined(HAVE_BDEV_HANDLE)
	bdev_release(claim);
#elif !defined(BLK_OPEN_READ)
	blkdev_put(claim, FMODE_READ | FMODE_EXCL);
#else
	blkdev_put(claim, holder);
#endif
}

#endif
