/* SPDX-License-Identifier: GPL-2.0-only */
/* How the core reaches its optional parts, which are the feature sets and the SATA port. */
#ifndef HPA_DRIVE_PART_H
#define HPA_DRIVE_PART_H

#include "drive/device.h"

struct hpa_change;
struct hpa_sender;
struct hpa_transfer;

/**
 * struct hpa_part - an optional part; any member may be NULL
 * @rules: its ATA commands and its words of IDENTIFY
 * @options: its table options, up to one that has no name
 * @messages: its messages, likewise
 * @init: when the module is loaded
 * @exit: when it is unloaded, even if @init has failed or not run
 * @describe: complete the description of a drive, once the options have been read
 * @why_not_make: NULL, or why there can be no such drive
 * @attach: check a table that has its drive and device, and allocate what it needs
 * @io_hints: the target method of that name
 * @why_not_load: NULL, or why a table does not fit the drive as it is now
 * @free_table: free what a table has, even if it was refused
 * @free_device: the same for a device
 * @make_live: a table takes the drive over from @before, or starts a new drive if that is NULL
 * @resume: the device takes commands again
 * @end: the drive has lost its last live table
 * @status: print its keys, and return their length
 * @prepare_job: in the job's worker, before anything changes: get ready, or refuse
 * @drained: likewise, once the last I/O of the old map has ended
 * @await_job: for the sender of a job that has succeeded, wait for what that job has begun
 * @trace: a command to the mapped device, which was @sent, has its result
 * @check_io: apply a command's I/O to the bad sectors, and shorten or refuse it
 * @check_bio: the same for a bio that lands on @extent
 * @written: a transfer that heals bad sectors has landed
 * @trim: do the I/O of a TRIM, and return an errno
 *
 * The device's lock is held for @why_not_load, @make_live, @status, @await_job and @check_io.
 */
struct hpa_part {
	const struct hpa_rules *rules;
	const struct hpa_option *options;
	const struct hpa_message *messages;
	int (*init)(void);
	void (*exit)(void);

	void (*describe)(struct hpa_table *table);
	const char *(*why_not_make)(const struct hpa_table *table);
	int (*attach)(struct hpa_table *table);
	void (*io_hints)(const struct hpa_table *table, struct queue_limits *limits);
	const char *(*why_not_load)(const struct hpa_table *table);
	void (*free_table)(struct hpa_table *table);
	void (*free_device)(struct hpa_device *device);
	void (*make_live)(struct hpa_table *table, const struct hpa_table *before);
	void (*resume)(struct hpa_device *device);
	void (*end)(struct hpa_device *device);
	int (*status)(const struct hpa_table *table, const struct hpa_drive *drive, char *to,
		      size_t size);

	enum hpa_reason (*prepare_job)(struct hpa_change *change);
	void (*drained)(struct hpa_change *change);
	enum hpa_reason (*await_job)(const struct hpa_change *change, struct hpa_sender *sender);

	void (*trace)(struct hpa_device *device, const struct hpa_taskfile *sent,
		      const struct hpa_command *cmd);
	enum hpa_reason (*check_io)(struct hpa_device *device, struct hpa_command *cmd);
	enum hpa_reason (*check_bio)(struct hpa_device *device, struct bio *bio,
				     struct hpa_extent extent);
	void (*written)(struct hpa_device *device, const struct hpa_io *io);
	int (*trim)(struct hpa_transfer *transfer);
};

/* The parts of this build, and then NULL */
extern const struct hpa_part *const hpa_parts[];

/* Call a method of every part that has it. */
#define hpa_tell_parts(method, ...) do { \
	for (const struct hpa_part *const *_part = hpa_parts; *_part; _part++) \
		if ((*_part)->method) \
			(*_part)->method(__VA_ARGS__); \
} while (0)

/* The same, until one gives a result other than 0, which is then the result. */
#define hpa_ask_parts(method, ...) ({ \
	typeof(hpa_parts[0]->method(__VA_ARGS__)) _result = (typeof(_result))0; \
	for (const struct hpa_part *const *_part = hpa_parts; *_part && !_result; _part++) \
		if ((*_part)->method) \
			_result = (*_part)->method(__VA_ARGS__); \
	_result; \
})

#endif
