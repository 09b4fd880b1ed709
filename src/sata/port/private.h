/* SPDX-License-Identifier: GPL-2.0-only */
/* The port's structure, for the files of this folder alone. */
#ifndef HPA_SATA_PORT_PRIVATE_H
#define HPA_SATA_PORT_PRIVATE_H

#include "drive/command.h"
#include "drive/transfer.h"
#include "features/trace/sent.h"
#include "sata/port/driver.h"

/**
 * struct hpa_slot - the I/O of the command with one tag
 * @transfer: the I/O
 * @port: the port
 * @sent: the command
 * @bio: for a transfer that needs only one
 * @work: for any other transfer, and for what cannot be done where a bio ends
 * @error: the errno of the I/O
 * @vecs: its pages
 */
struct hpa_slot {
	struct hpa_transfer transfer;
	struct hpa_port *port;
	struct hpa_sent sent;
	struct bio bio;
	struct work_struct work;
	int error;
	struct bio_vec vecs[HPA_PORT_SEGMENTS];
};

/**
 * struct hpa_port - a drive's SATA port, from an attach to the detach
 * @device: the drive
 * @mapped: its mapped device
 * @driver: the other module
 * @host: the driver's. The port's worker frees it while the disk is cut off, when no job runs.
 * @claim: the exclusive open of the mapped device
 * @disk_holder: a holder of the SATA disk that does not stop the job, or NULL; the job's
 * @leaving: the disk is cut off, and no other is to follow; under the device's lock
 * @sender: for all its commands, which are submitted one at a time; likewise
 * @is_setting: the command that is being submitted can change the drive's state; likewise
 * @work: the port's worker, which adds, replaces and removes the disk
 * @queue: for the slots' work; it goes on when memory is short
 * @spare: a buffer for such times
 * @spare_lock: held while that is in use
 * @begun: how many transfers have started; only the submitter writes this
 * @ended: how many of them the driver has heard the end of; under @lock
 * @lock: held while the driver hears of an end
 * @slots: one for each tag
 */
struct hpa_port {
	struct hpa_device *device;
	struct block_device *mapped;
	const struct hpa_port_driver *driver;
	struct hpa_host *host;
	void *claim;
	void *disk_holder;
	bool leaving;
	struct hpa_sender sender;
	bool is_setting;
	struct work_struct work;

	struct workqueue_struct *queue;
	u8 *spare;
	struct mutex spare_lock;	/* see above */
	unsigned int begun, ended;
	spinlock_t lock;		/* see above */
	struct hpa_slot *slots;
};

/* Methods of struct hpa_part, for a port that is attached */
enum hpa_reason hpa_prepare_disk(struct hpa_change *change);
void hpa_forget_erased_data(struct hpa_change *change);

/* Start a transfer that has been accepted. The driver hears of its end. */
void hpa_start_slot(struct hpa_slot *slot, struct scatterlist *list, unsigned int segments);

/* Wait for every transfer, while no new one can start. */
void hpa_drain_port(struct hpa_port *port);

/**
 * hpa_cut_port() - fail the disk's commands from now on, and have the worker remove it
 * @port: attached, with its device's lock held
 * @leaving: detach the port, and do not replace the disk; the port may then be gone
 *	as soon as the lock is dropped
 */
void hpa_cut_port(struct hpa_port *port, bool leaving);

#endif
