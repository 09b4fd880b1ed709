/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing the map, the metadata or the port, in a worker. */
#ifndef HPA_DRIVE_JOB_H
#define HPA_DRIVE_JOB_H

#include "drive/wait.h"

enum hpa_port_change { HPA_PORT_KEEP, HPA_PORT_ATTACH, HPA_PORT_REPLUG, HPA_PORT_DETACH };

/**
 * struct hpa_change - what a command does to a drive
 * @device: the device, whose drive is still as it was before the command
 * @next: the drive as the command leaves it
 * @port_change: what the command does to the SATA port
 * @erases: it starts an erase; the job sets this and the rest
 * @sender: a copy of who sent it
 * @holder: a holder of the mapped device that does not stop the job, or NULL
 * @store: puts the next state in the metadata
 * @publish: refuses after all, or calls hpa_publish()
 *
 * A part may change the last four while it prepares for the job.
 */
struct hpa_change {
	struct hpa_device *device;
	struct hpa_drive next;
	enum hpa_port_change port_change;

	bool erases;
	struct hpa_sender sender;
	void *holder;
	enum hpa_reason (*store)(struct hpa_change *change);
	enum hpa_reason (*publish)(struct hpa_change *change);
};

/* Returns a job for kfree() to free, or NULL. */
struct hpa_job *hpa_alloc_job(void);

/**
 * hpa_apply() - put the next state into effect, by the job if need be, or change nothing
 * @change: its device's lock is held and its job is free; the lock is dropped meanwhile
 * @sender: who waits
 *
 * Return: the result. After %HPA_KILLED or %HPA_TIMED_OUT the change may or may
 * not have been made. The copy of the drive is wiped, since it has passwords.
 */
enum hpa_reason hpa_apply(struct hpa_change *change, struct hpa_sender *sender);

/* Put the next state and its map in force, or refuse. For the job, with the device's lock held. */
enum hpa_reason hpa_publish(struct hpa_change *change);

#endif
