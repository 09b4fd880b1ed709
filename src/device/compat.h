/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between kernels. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_DEVICE_COMPAT_H
#define HPA_DEVICE_COMPAT_H

#include <linux/blkdev.h>
#include <linux/buffer_head.h>
#include <linux/device-mapper.h>
#include <linux/pagemap.h>
#include <linux/srcu.h>

#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

#ifndef HAVE_MAX_FOLIO_SIZE
static inline size_t mapping_max_folio_size(const struct address_space *mapping)
{
	return PAGE_SIZE;
}
#endif

#ifndef BLK_OPEN_WRITE
#define blk_mode_t	fmode_t
#define BLK_OPEN_WRITE	FMODE_WRITE
#endif

#ifndef HAVE_SRCU_DOWN_READ
#define srcu_down_read	__srcu_read_lock
#define srcu_up_read	__srcu_read_unlock
#endif

#ifdef HAVE_IOCTL_FORWARD
#define HPA_IOCTL_PARAMS(...)	__VA_ARGS__, unsigned int cmd, unsigned long arg, bool *forward
#else
#define HPA_IOCTL_PARAMS(...)	__VA_ARGS__
#endif

/* Fails with NULL or with an ERR_PTR(). */
static inline struct gendisk *hpa_blk_alloc_disk(void)
{
#ifdef HAVE_ALLOC_DISK_LIMITS
	return blk_alloc_disk(NULL, NUMA_NO_NODE);
#else
	return blk_alloc_disk(NUMA_NO_NODE);
#endif
}

static inline struct address_space *hpa_bdev_mapping(struct block_device *bdev)
{
#ifdef HAVE_BD_MAPPING
	return bdev->bd_mapping;
#else
	return bdev->bd_inode->i_mapping;
#endif
}

static inline int hpa_prepare_to_claim(struct block_device *bdev, void *holder)
{
#ifdef HAVE_HOLDER_OPS
	return bd_prepare_to_claim(bdev, holder, NULL);
#else
	return bd_prepare_to_claim(bdev, holder);
#endif
}

static inline bool hpa_is_mounted(struct block_device *bdev)
{
#ifdef HAVE_HOLDER_OPS
	return READ_ONCE(bdev->bd_holder_ops);
#else
	return READ_ONCE(bdev->bd_super);
#endif
}

/* Mark the cached buffers from the byte @first on as clean, so that they can be dropped. */
static inline void hpa_clean_buffers(struct block_device *bdev, loff_t first)
{
	/* Buffer heads became optional soon after holders got their methods. */
#if defined(CONFIG_BUFFER_HEAD) || !defined(HAVE_HOLDER_OPS)
	unsigned int shift = hpa_bdev_mapping(bdev)->host->i_blkbits;

	clean_bdev_aliases(bdev, first >> shift, (LLONG_MAX - first) >> shift);
#endif
}

/* Have the file system on @bdev, if there is one, write what it has cached. */
static inline void hpa_sync_holder(struct block_device *bdev)
{
#if defined(HAVE_FSYNC_BDEV)
	fsync_bdev(bdev);
#elif defined(HAVE_BDEV_THAW)
	/* The method drops the lock. */
	mutex_lock(&bdev->bd_holder_lock);
	if (bdev->bd_holder_ops && bdev->bd_holder_ops->sync)
		bdev->bd_holder_ops->sync(bdev);
	else
		mutex_unlock(&bdev->bd_holder_lock);
#else
	/* Between those two, the headers do not tell whether it would. */
	if (!freeze_bdev(bdev))
		thaw_bdev(bdev);
#endif
}

static inline void hpa_flush_may_bypass_map(struct dm_target *ti)
{
#ifdef HAVE_FLUSH_BYPASSES_MAP
	ti->flush_bypasses_map = true;
#endif
}

#endif
