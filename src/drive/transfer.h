/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The I/O of a command. Like a bio, it is counted under the published map, uses the host's own
 * pages where it can, and takes as long as the backing device does.
 */
#ifndef HPA_DRIVE_TRANSFER_H
#define HPA_DRIVE_TRANSFER_H

#include "drive/device.h"

/* For VERIFY, and for data that the backing device cannot use where it is */
#define HPA_BUFFER_BYTES	SZ_128K

/**
 * struct hpa_transfer - a command's I/O on the medium
 * @data: the host's pages; only clones of this bio are submitted
 * @alignment: the offsets and lengths of those pages, ORed together
 * @table: the live table
 * @io: what to do; for a bad or dead sector, it also has the registers of the result
 * @map: the map that @io was planned by
 */
struct hpa_transfer {
	struct bio data;
	unsigned int alignment;

	struct hpa_table *table;
	struct hpa_io io;
	struct hpa_published_map *map;
};

/**
 * hpa_accept_transfer() - count a command's I/O as in flight
 * @device: the device, with its lock still held since the command was worked out
 * @cmd: a command that has I/O to do; a bad sector may shorten that
 * @transfer: with its data set
 *
 * Return: %HPA_OK, to be followed by hpa_end_transfer() and then hpa_put_busy().
 * Otherwise why it is refused.
 */
enum hpa_reason hpa_accept_transfer(struct hpa_device *device, struct hpa_command *cmd,
				    struct hpa_transfer *transfer);

/**
 * hpa_run_transfer() - do the I/O, and wait for it
 * @transfer: accepted
 * @buffer: %HPA_BUFFER_BYTES in case they are needed, or NULL to allocate them
 *
 * Return: 0 or an errno.
 */
int hpa_run_transfer(struct hpa_transfer *transfer, u8 *buffer);

/* From any context. Returns the command's result, given the errno of its I/O. */
enum hpa_reason hpa_end_transfer(struct hpa_transfer *transfer, int error);

/* Whether it is a read or write whose pages the backing device can use as they are */
bool hpa_is_direct(const struct hpa_transfer *transfer);

/* Make @bio take the next pages of a direct transfer to @extent. It needs bio_uninit(). */
void hpa_init_direct_bio(struct hpa_transfer *transfer, struct bio *bio, struct hpa_extent extent);

/* Copy the next @bytes of the host's data to @buffer, or for a read from it. */
void hpa_copy_data(struct hpa_transfer *transfer, u8 *buffer, u32 bytes);

/**
 * hpa_sync_io() - read or write, and wait
 * @bdev: the device
 * @opf: the operation and its flags
 * @sector: where
 * @data: from kmalloc() or vmalloc(), at a multiple of the logical block
 * @bytes: how much
 *
 * Return: 0 or an errno.
 */
int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes);

#endif
