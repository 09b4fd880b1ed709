/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels for workers and caches. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_DRIVE_COMPAT_H
#define HPA_DRIVE_COMPAT_H

#include <linux/blkdev.h>

/* Once the default; newer kernels warn of a workqueue that does not say. */
#ifdef HAVE_WQ_PERCPU
#define HPA_WQ_PERCPU	WQ_PERCPU
#else
#define HPA_WQ_PERCPU	0
#endif

#ifdef HAVE_BD_MAPPING
#define hpa_bdev_mapping(bdev)	((bdev)->bd_mapping)
#else
#define hpa_bdev_mapping(bdev)	((bdev)->bd_inode->i_mapping)
#endif

#ifdef HAVE_HOLDER_OPS
#define hpa_prepare_to_claim(bdev, holder)	bd_prepare_to_claim(bdev, holder, NULL)
#else
#define hpa_prepare_to_claim			bd_prepare_to_claim
#endif

#endif
