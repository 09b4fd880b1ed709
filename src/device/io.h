/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The I/O of a command: like a bio it is counted under the published map, uses the
 * host's own pages, and ends with a call. Starting it never waits.
 */
#ifndef HPA_DEVICE_IO_H
#define HPA_DEVICE_IO_H

#include <linux/uio.h>

#include "ata/taskfile.h"
#include "device/state.h"

/**
 * struct hpa_transfer - a command's I/O on the medium
 * @pages: the host's data: a bvec iterator, whose list and pages stay until @end
 * @end: called once, from any context; the transfer and its pages are then the caller's
 * @copy_writes: the host may change the pages once it has set @stop
 * @stop: nobody wants the result any more, so start no further bios
 * @reason: the result, when @end is called
 * @table: the live table
 * @io: what to do
 * @map: the map that @io was planned by
 * @work: for what cannot be sent at once
 */
struct hpa_transfer {
	struct iov_iter pages;
	void (*end)(struct hpa_transfer *transfer);
	bool copy_writes;
	bool stop;
	enum hpa_reason reason;

	struct hpa_table *table;
	struct hpa_io io;
	struct hpa_published_map *map;
	struct work_struct work;
};

/**
 * hpa_accept_transfer() - count a command's I/O as in flight
 * @device: the device, with its lock still held since the command was worked out
 * @cmd: a command that has I/O to do
 * @transfer: with its pages and its end set
 *
 * Return: %HPA_OK, to be followed by hpa_start_transfer() without the lock, and
 * after the end by hpa_put_busy(). Otherwise why it is refused.
 */
enum hpa_reason hpa_accept_transfer(struct hpa_device *device, const struct hpa_command *cmd,
				    struct hpa_transfer *transfer);

void hpa_start_transfer(struct hpa_transfer *transfer);

#endif
