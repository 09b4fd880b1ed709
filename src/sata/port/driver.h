/* SPDX-License-Identifier: GPL-2.0-only */
/* All that passes between a port and its driver, which is the module that has libata. */
#ifndef HPA_SATA_PORT_DRIVER_H
#define HPA_SATA_PORT_DRIVER_H

#include <linux/blkdev.h>
#include <linux/kthread.h>
#include <linux/scatterlist.h>

#include "ata/profile.h"
#include "scsi/commands.h"

#define HPA_PORT_OWN_TAG	32	/* for libata's own commands; the queue has those below */
#define HPA_PORT_TAGS		(HPA_PORT_OWN_TAG + 1)
#define HPA_PORT_SEGMENTS	256

struct hpa_host;
struct hpa_port;

/* Who has sent a command: libata or the block layer, a program, or the SCSI target */
enum hpa_origin { HPA_FROM_KERNEL, HPA_FROM_PROGRAM, HPA_FROM_GUEST };

/**
 * struct hpa_port_driver - the methods; all but @done may sleep
 * @owner: it stays loaded while it has a port
 * @create: make a host for the mapped device with that minor number. It sets the pointer
 *	before it submits a command, and returns the SCSI host's number or an errno.
 * @destroy: undo that
 * @plug: make a disk appear, and wait until it has
 * @unplug: remove the disk; @replugs tells that another is to follow
 * @get_disk: the disk with a reference, or NULL
 * @done: a command that hpa_port_submit() started has ended; interrupts are off. Its
 *	@result is NULL if the registers are as they were sent.
 */
struct hpa_port_driver {
	struct module *owner;
	int (*create)(struct hpa_port *port, int minor, struct hpa_host **host);
	void (*destroy)(struct hpa_host *host);
	void (*plug)(struct hpa_host *host);
	void (*unplug)(struct hpa_host *host, bool replugs);
	struct gendisk *(*get_disk)(struct hpa_host *host);
	void (*done)(struct hpa_host *host, unsigned int tag, enum hpa_reason reason,
		     const struct hpa_taskfile *result);
};

/* The module gives itself when it is loaded, and NULL when it is unloaded. */
void hpa_set_port_driver(const struct hpa_port_driver *driver);

/* Whether the disk may no longer reach the drive; from any context */
bool hpa_port_is_cut(struct hpa_port *port);

/* Whether the command that is being submitted is one that may be given up; likewise */
bool hpa_port_may_time_out(struct hpa_port *port);

/* Whether the drive has this quirk; likewise */
bool hpa_port_has_quirk(struct hpa_port *port, enum hpa_feature quirk);

/**
 * hpa_port_submit() - run a command; it can wait, and only one call runs at a time
 * @port: the port
 * @tag: not in use
 * @cmd: the command, but for its data; gets its result
 * @origin: who sent it
 * @list: the data, in up to %HPA_PORT_SEGMENTS
 * @segments: how many
 *
 * Return: whether its I/O has been started. If so, the driver gets the result later.
 */
bool hpa_port_submit(struct hpa_port *port, unsigned int tag, struct hpa_command *cmd,
		     enum hpa_origin origin, struct scatterlist *list, unsigned int segments);

/**
 * hpa_port_error() - the error register; a drive has no other way to fail a command
 * @reason: not %HPA_OK
 */
u8 hpa_port_error(enum hpa_reason reason);

/* hpa_disk_sense(), for the driver */
struct hpa_sense hpa_port_sense(enum hpa_reason reason);

/**
 * hpa_port_recall() - take back every command that waits, and wait for the I/O of the others
 * @port: the port
 * @submitter: the work that calls hpa_port_submit(), and will find no more to do
 */
void hpa_port_recall(struct hpa_port *port, struct kthread_work *submitter);

/**
 * hpa_port_await_resume() - wait while a suspend is all that holds the port's I/O back
 * @port: the port
 */
void hpa_port_await_resume(struct hpa_port *port);

#endif
