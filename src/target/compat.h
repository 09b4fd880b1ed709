/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for a target. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_TARGET_COMPAT_H
#define HPA_TARGET_COMPAT_H

#include <linux/blkdev.h>
#include <linux/device-mapper.h>
#include <linux/uio.h>

#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

#ifndef BLK_OPEN_WRITE
#define blk_mode_t	fmode_t
#define BLK_OPEN_WRITE	FMODE_WRITE
#define BLK_OPEN_EXCL	FMODE_EXCL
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
