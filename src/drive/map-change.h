/* SPDX-License-Identifier: GPL-2.0-only */
/* The page cache and the size during a change of map. */
#ifndef HPA_DRIVE_MAP_CHANGE_H
#define HPA_DRIVE_MAP_CHANGE_H

#include <linux/blk_types.h>

#include "ata/reason.h"

/**
 * struct hpa_switch - a change of map, as the page cache has to see it
 * @bdev: the mapped device
 * @old_sectors: its size before
 * @new_sectors: its size after
 * @moves: its sectors will land elsewhere, be erased or be locked away
 * @was_closed: the old map refuses every request
 * @exclusive: refuse to move them while anybody but the sender has it open
 * @own_opens: how many of its opens are the sender's
 * @holder: the one holder that does not stop a move or a shrink; not NULL
 * @blocker: private to the calls below
 */
struct hpa_switch {
	struct block_device *bdev;
	sector_t old_sectors;
	sector_t new_sectors;
	bool moves;
	bool was_closed;
	bool exclusive;
	unsigned int own_opens;
	void *holder;
	struct folio *blocker;
};

/**
 * hpa_switch_prepare() - write out what is cached, and make buffered I/O wait
 * @sw: the change
 *
 * Return: %HPA_OK, to be followed by hpa_switch_cancel(), or by
 * hpa_switch_publish(), hpa_switch_resize() and hpa_switch_end(). Otherwise
 * why the map cannot change now.
 */
enum hpa_reason hpa_switch_prepare(struct hpa_switch *sw);

/**
 * hpa_switch_cancel() - the old map stays after all
 * @sw: the change
 */
void hpa_switch_cancel(struct hpa_switch *sw);

/**
 * hpa_switch_publish() - put the new map in force; does not sleep
 * @sw: the change
 * @publish: does that, and is called unless the page cache forbids it
 * @arg: for @publish
 *
 * Return: %HPA_OK, or for a move %HPA_IN_USE, to be followed by hpa_switch_cancel().
 */
enum hpa_reason hpa_switch_publish(struct hpa_switch *sw, void (*publish)(void *arg), void *arg);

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

/*
 * These are for a suspended device. Whoever holds a lock of its page cache may be
 * waiting for the resume, so they wait for none.
 */

/**
 * hpa_restore_size() - hide again what a table swap has shown
 * @bdev: the mapped device
 * @sectors: the size that the drive has
 */
void hpa_restore_size(struct block_device *bdev, sector_t sectors);

/**
 * hpa_show_other_drive() - set the size of a new drive, and forget the old one's pages
 * @bdev: the mapped device
 * @sectors: the new size
 */
void hpa_show_other_drive(struct block_device *bdev, sector_t sectors);

#endif
