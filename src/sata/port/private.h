/* SPDX-License-Identifier: GPL-2.0-only */
/* The port's structure, for the files of this folder alone. */
#ifndef HPA_SATA_PORT_PRIVATE_H
#define HPA_SATA_PORT_PRIVATE_H

#include <linux/kref.h>

#include "drive/front-end.h"
#include "drive/transfer.h"
#include "sata/port/driver.h"

/**
 * struct hpa_slot - the I/O of the command with one tag
 * @transfer: the I/O
 * @port: the port
 * @sent: the command
 * @late_end: for what cannot be done where I/O ends
 * @busy: from the submit until the end; cleared under the port's lock
 * @abandoned: libata has its pages back; under that lock too
 * @holds_open: the mapped device is held open meanwhile
 * @vecs: its pages
 */
struct hpa_slot {
	struct hpa_transfer transfer;
	struct hpa_port *port;
	struct hpa_sent sent;
	struct work_struct late_end;
	bool busy, abandoned, holds_open;
	struct bio_vec vecs[HPA_PORT_SEGMENTS];
};

/**
 * struct hpa_port - a drive's SATA port, from an attach until its last I/O has ended
 * @device: the drive
 * @users: the attachment, and each abandoned transfer
 * @free: frees the port, in a worker that is none of its own
 * @driver: the other module; not to be used after the detach
 * @host: the driver's. The port's worker frees it while the disk is cut off, when no job runs.
 * @claim: the exclusive open of the mapped device
 * @number: the SCSI host's, or negative; under the device's lock
 * @leaving: the disk is cut off, and no other is to follow; likewise
 * @sender: for all its commands, which are submitted one at a time; likewise
 * @lends: the backing device may be given the pages of a command
 * @work: the port's worker, which adds, replaces and removes the disk
 * @path: for the transfers
 * @lock: orders the end of a transfer and its recall
 * @slots: by tag
 */
struct hpa_port {
	struct hpa_device *device;
	struct kref users;
	struct work_struct free;

	const struct hpa_port_driver *driver;
	struct hpa_host *host;
	struct hpa_claim *claim;
	int number;
	bool leaving;
	struct hpa_sender sender;

	bool lends;
	struct work_struct work;
	struct hpa_io_path path;
	spinlock_t lock;		/* see above */
	struct hpa_slot slots[HPA_PORT_TAGS];
};

/* The methods of a port that is attached */
extern const struct hpa_front_end hpa_port_front_end;

void hpa_put_port(struct hpa_port *port);

/**
 * hpa_cut_port() - fail the disk's commands from now on, and have the worker remove it
 * @port: attached, with its device's lock held
 * @leaving: detach the port, and do not replace the disk; the port may then be gone
 *	as soon as the lock is dropped
 */
void hpa_cut_port(struct hpa_port *port, bool leaving);

#endif
