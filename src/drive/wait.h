/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which work waits for which, and how. The sender of a message or an ioctl is inside dm's
 * SRCU read section, which a suspend waits for. So it never blocks on I/O itself, and can
 * always leave.
 */
#ifndef HPA_DRIVE_WAIT_H
#define HPA_DRIVE_WAIT_H

#include "drive/device.h"
#include "drive/holder.h"

/**
 * struct hpa_sender - who is waiting for a command
 * @timeout: the jiffies that it has left, or %MAX_SCHEDULE_TIMEOUT
 * @own_opens: how many of the mapped device's opens are its own
 * @origin: who it is
 * @is_kernel: it is a worker or the like, outside the SRCU section
 * @by_port: it is the SATA port, for which no suspend waits
 * @recovers: it is libata's error handler, which gives up a disk whose commands time out
 * @recalled: libata has given the command up; under the device's lock
 */
struct hpa_sender {
	long timeout;
	unsigned int own_opens;
	struct hpa_origin origin;
	bool is_kernel, by_port, recovers, recalled;
};

/* The rows of the table in wait.c. "Node" stands for the mapped device. */
enum hpa_wait {
	HPA_NODE_TO_TRANSFER,
	HPA_NODE_TO_COMMAND,
	HPA_NODE_FOR_DISK,
	HPA_NODE_FOR_ERASE,
	HPA_PORT_TO_TRANSFER,
	HPA_PORT_TO_RECOVER,
	HPA_PORT_TO_SET,
	HPA_PORT_FOR_ERASE,
	HPA_SENDER_FOR_JOB,
	HPA_ERASER_TO_GO_ON,
	HPA_JOB_TO_END_ERASE,
	HPA_REMOVAL_FOR_DISK,
	HPA_MACHINE_TO_SLEEP,
};

/**
 * hpa_is_held_up() - whether the work would wait, or would have to give up
 * @device: the device, with its lock held
 * @wait: the work
 */
bool hpa_is_held_up(const struct hpa_device *device, enum hpa_wait wait);

/**
 * hpa_wait() - wait until the work is no longer held up, or has to give up
 * @device: the device, with its lock held; the lock is dropped meanwhile
 * @sender: its time runs down
 * @wait: the work
 *
 * Return: %HPA_OK in either case; %HPA_KILLED; %HPA_TIMED_OUT; or %HPA_SUSPENDED if
 * dm is holding bios back and waiting for the sender to leave.
 */
enum hpa_reason hpa_wait(struct hpa_device *device, struct hpa_sender *sender, enum hpa_wait wait);

/* The same for a worker, which never leaves early */
void hpa_worker_wait(struct hpa_device *device, enum hpa_wait wait);

/* Let the lock go until any activity begins or ends, or for up to @timeout jiffies. */
void hpa_worker_nap(struct hpa_device *device, long timeout);

#endif
