/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps that every command takes, and the job, which takes the slow ones in a worker. */
#ifndef HPA_DRIVE_COMMAND_H
#define HPA_DRIVE_COMMAND_H

#include "drive/transfer.h"
#include "drive/wait.h"

enum hpa_port_change { HPA_PORT_KEEP, HPA_PORT_ATTACH, HPA_PORT_REPLUG, HPA_PORT_DETACH };

/**
 * struct hpa_change - what a command does to a drive
 * @device: the device, whose drive is still as it was before the command
 * @next: the drive as the command leaves it
 * @port_change: what the command does to the SATA port
 * @erases: it starts an erase; the job sets this and the rest
 * @moves: the sectors will land elsewhere, be erased or be locked away
 * @old_map: the map before the command
 * @new_map: and after it
 * @blocker: private to map-change.c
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

	bool erases, moves;
	struct hpa_map old_map, new_map;
	struct folio *blocker;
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

/* These three are called with the device's lock held. The first is for the mapped device. */
enum hpa_reason hpa_wait_to_run(struct hpa_device *device, struct hpa_sender *sender,
				enum hpa_io_op op);

/* Run a command that has no I/O of its own, and put the next state into effect. */
void hpa_change_state(struct hpa_device *device, struct hpa_command *cmd,
		      struct hpa_sender *sender);

/* Drop that lock. Return whether @transfer has been accepted, and will give the result. */
bool hpa_conclude(struct hpa_device *device, struct hpa_command *cmd, struct hpa_transfer *transfer)
	__releases(&device->lock);

/**
 * hpa_report() - put a refusal in the log and the status
 * @device: the device
 * @reason: the rule
 * @text: the explanation
 */
void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text);

#endif
