/* SPDX-License-Identifier: GPL-2.0-only */
/* The page cache and the size during a change of map. */
#ifndef HPA_DEVICE_CACHE_H
#define HPA_DEVICE_CACHE_H

#include "ata/reason.h"

/**
 * struct hpa_switch - a change of map, as the page cache has to see it
 * @bdev: the mapped device
 * @old_sectors: its size before
 * @new_sectors: its size after
 * @moves: its sectors will land elsewhere
 * @fenced: buffered I/O has to wait; set by hpa_switch_prepare()
 */
struct hpa_switch {
	struct block_device *bdev;
	sector_t old_sectors;
	sector_t new_sectors;
	bool moves;
	bool fenced;
};

/**
 * hpa_switch_prepare() - write out what is cached under the old map
 * @sw: the change
 *
 * Return: %HPA_OK, to be followed by hpa_switch_cancel(), or by
 * hpa_switch_begin(), hpa_switch_resize() and hpa_switch_end(). Otherwise
 * why the map cannot change now.
 */
enum hpa_reason hpa_switch_prepare(struct hpa_switch *sw);

/**
 * hpa_switch_cancel() - the old map stays after all
 * @sw: the change
 */
void hpa_switch_cancel(struct hpa_switch *sw);

/**
 * hpa_switch_begin() - the new map is about to be published
 * @sw: the change
 */
void hpa_switch_begin(struct hpa_switch *sw);

/**
 * hpa_switch_resize() - the new map has been published
 * @sw: the change
 */
void hpa_switch_resize(struct hpa_switch *sw);

/**
 * hpa_switch_end() - the last bio under the old map has ended
 * @sw: the change
 */
void hpa_switch_end(struct hpa_switch *sw);

#endif
