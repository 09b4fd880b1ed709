/* SPDX-License-Identifier: GPL-2.0-only */
/* A command from a message or an ioctl, whose sender waits for it. */
#ifndef HPA_TARGET_REQUEST_H
#define HPA_TARGET_REQUEST_H

#include <linux/uio.h>

#include "drive/device.h"
#include "scsi/commands.h"

/**
 * struct hpa_request - a command, and who sent it
 * @scsi: the command; its CDB is empty unless it came as one
 * @timeout: in jiffies, or 0 for none
 * @by_ioctl: so the sender has the device open
 */
struct hpa_request {
	struct hpa_scsi_command scsi;
	long timeout;
	bool by_ioctl;
};

/**
 * hpa_send() - run a command whose data, if any, is in the kernel
 * @device: the device, inside dm's SRCU read section
 * @request: the command; gets its result
 */
void hpa_send(struct hpa_device *device, struct hpa_request *request);

/**
 * hpa_send_user() - the same for data in the sender's memory
 * @device: the device, inside dm's SRCU read section
 * @request: the command; gets its result
 * @data: the sender's buffer
 *
 * Return: 0 even if the command failed, or an errno.
 */
int hpa_send_user(struct hpa_device *device, struct hpa_request *request, struct iov_iter *data);

/* The same for a buffer in one piece */
int hpa_send_buffer(struct hpa_device *device, struct hpa_request *request, void __user *buffer,
		    size_t bytes);

/* For senders that get an errno, not registers */
int hpa_errno(enum hpa_reason reason);

/* What an ioctl fails with if the command has no result in the drive's terms, or else 0 */
int hpa_ioctl_errno(enum hpa_reason reason);

#endif
