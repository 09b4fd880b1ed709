/* SPDX-License-Identifier: GPL-2.0-only */
/* The one path by which every command runs. */
#ifndef HPA_DRIVE_COMMAND_H
#define HPA_DRIVE_COMMAND_H

#include "drive/job.h"
#include "drive/transfer.h"
#include "scsi/cdb.h"

/**
 * hpa_submit() - run a command, put the next state into effect, and accept its I/O
 * @device: the device, which a suspend cannot complete on meanwhile
 * @cmd: the command; gets its result
 * @sender: who waits
 * @transfer: for its I/O, with its data set
 *
 * Return: whether @transfer has been accepted. If so, its result is the command's.
 */
bool hpa_submit(struct hpa_device *device, struct hpa_command *cmd, struct hpa_sender *sender,
		struct hpa_transfer *transfer);

/* The same for a decoded CDB that is not a pass-through */
bool hpa_submit_scsi(struct hpa_device *device, struct hpa_scsi_command *scsi,
		     struct hpa_sender *sender, struct hpa_transfer *transfer);

/* Its three steps, with the device's lock held. The last drops that lock. */
enum hpa_reason hpa_wait_to_run(struct hpa_device *device, struct hpa_sender *sender,
				enum hpa_io_op op);
void hpa_change_state(struct hpa_device *device, struct hpa_command *cmd, struct hpa_sender *sender);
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
