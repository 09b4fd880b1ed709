/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between kernels. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_DRIVE_COMPAT_H
#define HPA_DRIVE_COMPAT_H

#include <linux/blkdev.h>
#include <linux/buffer_head.h>
#include <linux/device-mapper.h>
#include <linux/file.h>
#include <linux/pagemap.h>
#include <linux/uio.h>

#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

#ifdef HAVE_FOLIO_BATCH_H
#include <linux/folio_batch.h>
#else
#include <linux/pagevec.h>
#endif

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

#ifndef BLK_OPEN_WRITE
#define HPA_HAS_FMODE
#define blk_mode_t	fmode_t
#define BLK_OPEN_WRITE	FMODE_WRITE
#endif

/* Buffer heads became optional soon after holders got their methods. */
#if defined(CONFIG_BUFFER_HEAD) || !defined(HAVE_HOLDER_OPS)
#define HPA_CACHE_HAS_BUFFERS	true
#else
#define HPA_CACHE_HAS_BUFFERS	false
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

/* An exclusive open; what it really is depends on the kernel. */
struct hpa_claim;

static inline struct hpa_claim *hpa_open_claimed(dev_t number, void *holder)
{
#if defined(HAVE_BDEV_FILE)
	return (void *)bdev_file_open_by_dev(number, BLK_OPEN_READ, holder, NULL);
#elif defined(HAVE_BDEV_HANDLE)
	return (void *)bdev_open_by_dev(number, BLK_OPEN_READ, holder, NULL);
#elif defined(HPA_HAS_FMODE)
	return (void *)blkdev_get_by_dev(number, FMODE_READ | FMODE_EXCL, holder);
#else
	return (void *)blkdev_get_by_dev(number, BLK_OPEN_READ, holder, NULL);
#endif
}

/* At once, so that a removal can follow */
static inline void hpa_close_claimed(struct hpa_claim *claim, void *holder)
{
#if defined(HAVE_BDEV_FILE)
	__fput_sync((void *)claim);
#elif defined(HAVE_BDEV_HANDLE)
	bdev_release((void *)claim);
#elif defined(HPA_HAS_FMODE)
	blkdev_put((void *)claim, FMODE_READ | FMODE_EXCL);
#else
	blkdev_put((void *)claim, holder);
#endif
}

/*
 * Count as an open for dm alone, so that it refuses a removal and does not wait for
 * a stalled device. Neither call sleeps. The first fails if a removal has begun.
 */
static inline bool hpa_hold_open(struct gendisk *disk)
{
#ifdef HPA_HAS_FMODE
	return !disk->fops->open(disk->part0, 0);
#else
	return !disk->fops->open(disk, 0);
#endif
}

static inline void hpa_drop_open(struct gendisk *disk)
{
#ifdef HPA_HAS_FMODE
	disk->fops->release(disk, 0);
#else
	disk->fops->release(disk);
#endif
}

/* Keeps what hpa_mount_of() gives from going away */
static inline struct mutex *hpa_holder_lock(struct block_device *bdev)
{
#ifdef HAVE_BD_SUPER
	return &bdev->bd_disk->open_mutex;
#else
	return &bdev->bd_holder_lock;
#endif
}

/*
 * What stands for the file system on a device, or NULL. Only file systems give a holder
 * methods. Most make their superblock the holder, but nothing says that this one has.
 */
static inline const void *hpa_mount_of(struct block_device *bdev)
{
#ifdef HAVE_BD_SUPER
	return READ_ONCE(bdev->bd_super);
#else
	return READ_ONCE(bdev->bd_holder_ops) ? READ_ONCE(bdev->bd_holder) : NULL;
#endif
}

static inline bool hpa_is_mounted(struct block_device *bdev)
{
	return hpa_mount_of(bdev);
}

/* Have the file system on a device write out its data, as dm does before a suspend. */
static inline int hpa_freeze_and_thaw(struct block_device *bdev)
{
#ifdef HAVE_BDEV_FREEZE
	int r = bdev_freeze(bdev);

	/* On some kernels this means that an unmount has already written everything. */
	if (r == -EINVAL)
		return 0;
	return r ?: bdev_thaw(bdev);
#else
	return freeze_bdev(bdev) ?: thaw_bdev(bdev);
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

/* Take up to @max of the user's pages for I/O, and advance @iter by the bytes returned. */
static inline ssize_t hpa_pin_pages(struct iov_iter *iter, struct page **pages, unsigned int max,
				    size_t *offset)
{
#ifdef HAVE_PAGE_PINNED
	return iov_iter_extract_pages(iter, &pages, SIZE_MAX, max, 0, offset);
#else
	return iov_iter_get_pages2(iter, pages, SIZE_MAX, max, offset);
#endif
}

/* Tell bio_release_pages() how those were taken. */
static inline void hpa_mark_pinned(struct bio *bio)
{
#ifdef HAVE_PAGE_PINNED
	bio_set_flag(bio, BIO_PAGE_PINNED);
#endif
}

static inline void hpa_flush_may_bypass_map(struct dm_target *ti)
{
#ifdef HAVE_FLUSH_BYPASSES_MAP
	ti->flush_bypasses_map = true;
#endif
}

#endif
