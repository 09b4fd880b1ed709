/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Cached pages past the end of the mapped device.
 *
 * Linux checks the size before it adds a page and not after, so a buffered write
 * that races with a shrink can leave one. Writeback takes such a page for part of
 * a truncated file: it marks the page clean and reports nothing, but leaves its
 * buffers dirty.
 */
#ifndef HPA_DRIVE_PAST_END_H
#define HPA_DRIVE_PAST_END_H

#include <linux/blk_types.h>

/**
 * hpa_report_beyond() - have fsync() fail if data that will be dropped is past the end
 * @bdev: the mapped device
 * @sectors: its size
 */
void hpa_report_beyond(struct block_device *bdev, sector_t sectors);

/**
 * hpa_drop_beyond() - report and drop those pages
 * @bdev: the mapped device; more can come unless its page cache is locked
 * @sectors: its size
 */
void hpa_drop_beyond(struct block_device *bdev, sector_t sectors);

#endif
