/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A drive's SATA port, without libata: its life, and what the module that has libata
 * does for it.
 *
 * A disk on the port only ever sees one place of the data. When that is to move, the
 * disk is cut off in the same step, and a worker replaces it with a new one (rule 28).
 */
#ifndef HPA_PORT_PORT_H
#define HPA_PORT_PORT_H

#include "drive/transfer.h"
#include "drive/wait.h"

#define HPA_PORT_TAGS		33	/* the queue's, and one for libata's own commands */
#define HPA_PORT_SEGMENTS	256

struct hpa_host;

/**
 * struct hpa_port_driver - the other module; all but @done may sleep
 * @owner: it stays loaded while it has a port
 * @create: set the port's host and return its number, or an errno
 * @destroy: undo that
 * @plug: make a disk appear, and wait until it has
 * @unplug: remove the disk; @replugs tells that another is to follow
 * @get_disk: the disk with a reference, or NULL
 * @done: a command that hpa_port_submit() started has ended; interrupts are off
 */
struct hpa_port_driver {
	struct module *owner;
	int (*create)(struct hpa_port *port);
	void (*destroy)(struct hpa_host *host);
	void (*plug)(struct hpa_host *host);
	void (*unplug)(struct hpa_host *host, bool replugs);
	struct gendisk *(*get_disk)(struct hpa_host *host);
	void (*done)(struct hpa_host *host, unsigned int tag, enum hpa_reason reason);
};

/**
 * struct hpa_slot - the I/O of the command with one tag
 * @transfer: the I/O
 * @port: the port
 * @sent: the command
 * @report: logs a failure, which cannot be done where I/O ends
 * @busy: from the submit until the end; cleared under the port's lock
 * @abandoned: libata has its pages back; under that lock too
 * @holds_open: the mapped device is held open meanwhile
 * @vecs: its pages
 */
struct hpa_slot {
	struct hpa_transfer transfer;
	struct hpa_port *port;
	struct hpa_sent sent;
	struct work_struct report;
	bool busy, abandoned, holds_open;
	struct bio_vec vecs[HPA_PORT_SEGMENTS];
};

/**
 * struct hpa_port - lasts as long as its device, since I/O can outlast a detach
 * @device: the drive; its lock guards the fields from here to @sender
 * @driver: NULL unless the port is attached
 * @number: the SCSI host's, or negative
 * @cut: the disk may no longer reach the drive
 * @leaving: and no other is to follow
 * @plugging: the worker has yet to add, replace or remove the disk
 * @syncing: the job is waiting for the disk's cached writes
 * @sender: for all its commands, which are submitted one at a time
 * @host: the driver's
 * @claim: the exclusive open of the mapped device
 * @lends: the backing device may be given the pages of a command
 * @work: the worker
 * @path: for the transfers
 * @lock: orders the end of a transfer and its recall
 * @slots: by tag
 */
struct hpa_port {
	struct hpa_device *device;
	const struct hpa_port_driver *driver;
	int number;
	bool cut, leaving, plugging, syncing;
	struct hpa_sender sender;

	struct hpa_host *host;
	struct hpa_claim *claim;
	bool lends;
	struct work_struct work;
	struct hpa_io_path path;
	spinlock_t lock;		/* see above */
	struct hpa_slot slots[HPA_PORT_TAGS];
};

/* The port if it is attached, or NULL. With the device's lock held. */
static inline struct hpa_port *hpa_attached_port(const struct hpa_device *device)
{
	return device->port && device->port->driver ? device->port : NULL;
}

/* The module gives itself when it is loaded, and NULL when it is unloaded. */
void hpa_set_port_driver(const struct hpa_port_driver *driver);

/**
 * hpa_prepare_port() - get all that an attach needs, for the job
 * @device: a device whose port is not attached
 * @driver: gets the driver
 *
 * Return: %HPA_OK, to be followed by one of the next two calls, or why not.
 */
enum hpa_reason hpa_prepare_port(struct hpa_device *device, const struct hpa_port_driver **driver);
void hpa_cancel_port(struct hpa_port *port, const struct hpa_port_driver *driver);
enum hpa_reason hpa_attach_port(struct hpa_port *port, const struct hpa_port_driver *driver);

/**
 * hpa_cut_port() - fail the disk's commands from now on; hpa_plug_port() has to follow
 * @port: attached, with its device's lock held
 * @leaving: detach the port, and do not replace the disk
 */
void hpa_cut_port(struct hpa_port *port, bool leaving);
void hpa_plug_port(struct hpa_port *port);

/**
 * hpa_end_port() - detach the port whoever uses its disk, since the drive has ended
 * @device: a suspended device with no job
 */
void hpa_end_port(struct hpa_device *device);

/* After that, and takes NULL */
void hpa_free_port(struct hpa_port *port);

#endif
