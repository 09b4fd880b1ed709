/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How the sender of a command waits. It is inside dm's SRCU read section, which
 * a suspend waits for, so it never blocks on I/O itself, and can always leave.
 */
#ifndef HPA_DRIVE_WAIT_H
#define HPA_DRIVE_WAIT_H

#include "drive/device.h"

/**
 * struct hpa_sender - who is waiting for a command
 * @timeout: the jiffies that it has left, or %MAX_SCHEDULE_TIMEOUT
 * @own_opens: how many of the mapped device's opens are its own
 * @pid: its thread, or 0 if that is unknown
 * @is_eraser: it is the worker that ends an erase, outside the SRCU section
 * @by_port: it is the SATA port, for which no suspend waits
 * @recalled: libata has given the command up; under the device's lock
 */
struct hpa_sender {
	long timeout;
	unsigned int own_opens;
	pid_t pid;
	bool is_eraser, by_port, recalled;
};

/**
 * hpa_wait_locked() - wait for something that @device->wait is woken for
 * @device: the device, with its lock held; that is dropped meanwhile
 * @sender: its time runs down
 * @is_ready: called with the lock held
 *
 * Return: %HPA_OK once ready; %HPA_KILLED; %HPA_TIMED_OUT; or %HPA_SUSPENDED if
 * dm is holding bios back and waiting for the sender to leave.
 */
enum hpa_reason hpa_wait_locked(struct hpa_device *device, struct hpa_sender *sender,
				bool (*is_ready)(const struct hpa_device *device));

#endif
