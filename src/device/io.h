/* SPDX-License-Identifier: GPL-2.0-only */
/* The I/O that a command does itself. */
#ifndef HPA_DEVICE_IO_H
#define HPA_DEVICE_IO_H

#include "ata/taskfile.h"
#include "device/state.h"

/**
 * hpa_sync_io() - read or write, and wait
 * @bdev: the device
 * @opf: the operation and its flags
 * @sector: where
 * @data: from vmalloc(), at a multiple of the logical block
 * @bytes: how much
 *
 * Return: 0 or an errno.
 */
int hpa_sync_io(struct block_device *bdev, blk_opf_t opf, sector_t sector, u8 *data, u32 bytes);

/**
 * hpa_do_io() - do the I/O that the drive planned for a command
 * @table: the live table, with its device's lock held so that the map stays
 * @cmd: a command that has not failed; to read or write, its data is from vmalloc()
 */
enum hpa_reason hpa_do_io(const struct hpa_table *table, const struct hpa_command *cmd);

#endif
