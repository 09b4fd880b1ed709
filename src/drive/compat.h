/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for I/O and workers. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_DRIVE_COMPAT_H
#define HPA_DRIVE_COMPAT_H

#include <linux/blkdev.h>

/* Once the default; newer kernels warn of a workqueue that does not say. */
#ifdef HAVE_WQ_PERCPU
#define HPA_WQ_PERCPU	WQ_PERCPU
#else
#define HPA_WQ_PERCPU	0
#endif

#ifdef HAVE_BI_BVEC_DONE
#define HPA_BVEC_OFFSET	bi_bvec_done
#else
#define HPA_BVEC_OFFSET	bi_offset
#endif

static inline bool hpa_is_synchronous(struct block_device *bdev)
{
#ifdef HAVE_BDEV_SYNCHRONOUS
	return bdev_synchronous(bdev);
#else
	return bdev->bd_disk->fops->rw_page;
#endif
}

/*
 * Count as an open for dm alone, so that it refuses a removal and does not wait for
 * a stalled device. Neither call sleeps. The first fails if a removal has begun.
 */
static inline bool hpa_hold_open(struct gendisk *disk)
{
#ifndef BLK_OPEN_READ
	return !disk->fops->open(disk->part0, 0);
#else
	return !disk->fops->open(disk, 0);
#endif
}

static inline void hpa_drop_open(struct gendisk *disk)
{
#ifndef BLK_OPEN_READ
	disk->fops->release(disk, 0);
#else
	disk->fops->release(disk);
#endif
}

#endif
