/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for caches and holders. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_DRIVE_CACHE_COMPAT_H
#define HPA_DRIVE_CACHE_COMPAT_H

#include <linux/blkdev.h>
#include <linux/buffer_head.h>
#include <linux/file.h>
#include <linux/pagemap.h>

#ifdef HAVE_FOLIO_BATCH_H
#include <linux/folio_batch.h>
#else
#include <linux/pagevec.h>
#endif

/* Buffer heads became optional soon after holders got their methods. */
#if defined(CONFIG_BUFFER_HEAD) || !defined(HAVE_HOLDER_OPS)
#define HPA_CACHE_HAS_BUFFERS	true
#else
#define HPA_CACHE_HAS_BUFFERS	false
#endif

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

static inline spinlock_t *hpa_buffers_lock(struct address_space *mapping)
{
#ifdef HAVE_I_PRIVATE_LOCK
	return &mapping->i_private_lock;
#else
	return &mapping->private_lock;
#endif
}

/* Mark the cached buffers from the byte @first on as clean, so that they can be dropped. */
static inline void hpa_clean_buffers(struct block_device *bdev, loff_t first)
{
	unsigned int shift = hpa_bdev_mapping(bdev)->host->i_blkbits;

	if (HPA_CACHE_HAS_BUFFERS)
		clean_bdev_aliases(bdev, first >> shift, (LLONG_MAX - first) >> shift);
}

#endif
