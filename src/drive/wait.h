/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting for another part of the drive. The sender of a message or an ioctl is inside dm's SRCU
 * read section, which a suspend waits for. So that sender can always leave such a wait.
 */
#ifndef HPA_DRIVE_WAIT_H
#define HPA_DRIVE_WAIT_H

#include "drive/device.h"

/**
 * struct hpa_sender - who is waiting for a command
 * @timeout: the jiffies that it has left, or %MAX_SCHEDULE_TIMEOUT
 * @own_opens: how many of the mapped device's opens are its own
 * @is_kernel: it is a worker or the like, outside the SRCU section
 * @by_port: it is the SATA port, for which no suspend waits
 * @by_guest: the command came to that port from the SCSI target, which holds the SATA disk
 * @recalled: libata has given the command up; under the device's lock
 * @may_freeze: it lets the machine sleep while it waits
 */
struct hpa_sender {
	long timeout;
	unsigned int own_opens;
	bool is_kernel, by_port, by_guest, recalled, may_freeze;
};

/**
 * hpa_wait() - wait while a condition holds
 * @device: the device, with its lock held; the lock is dropped meanwhile
 * @sender: its time runs down
 * @must_wait: the condition, which is tested under that lock
 *
 * Return: %HPA_OK; %HPA_KILLED; %HPA_TIMED_OUT; or %HPA_SUSPENDED if dm is holding bios back
 * and waiting for the sender to leave.
 */
enum hpa_reason hpa_wait(struct hpa_device *device, struct hpa_sender *sender,
			 bool (*must_wait)(const struct hpa_device *device));

/* Let the lock go until any activity begins or ends. Returns the jiffies that are left. */
long hpa_nap(struct hpa_device *device, unsigned int task_state, long timeout);

#endif
