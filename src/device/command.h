/* SPDX-License-Identifier: GPL-2.0-only */
/* The command path. */
#ifndef HPA_DEVICE_COMMAND_H
#define HPA_DEVICE_COMMAND_H

#include "device/state.h"
#include "scsi/cdb.h"

/* For callers that get an errno, not registers */
static inline int hpa_errno(enum hpa_reason reason)
{
	if (!reason)
		return 0;
	return hpa_reasons[reason].busy ? -EBUSY : -EIO;
}

/**
 * hpa_submit() - run a command and put the next state into effect
 * @device: the device, inside dm's SRCU read section
 * @cmd: the command; gets its result
 *
 * Return: 0 even if the drive refused it, or -EINTR if it never ran.
 */
int hpa_submit(struct hpa_device *device, struct hpa_command *cmd);

/* The same for a decoded CDB */
int hpa_submit_scsi(struct hpa_device *device, struct hpa_scsi_command *scsi);

/**
 * hpa_report() - put a refusal in the log and the status
 * @device: the device
 * @reason: the rule
 * @text: the explanation
 */
void hpa_report(struct hpa_device *device, enum hpa_reason reason, const char *text);

#endif
