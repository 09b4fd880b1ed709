/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing the map, the metadata or the port, in a worker. */
#ifndef HPA_DRIVE_JOB_H
#define HPA_DRIVE_JOB_H

#include "drive/wait.h"

void hpa_init_job(struct hpa_job *job);

/**
 * hpa_needs_job() - whether a change of state has more to it than the state
 * @now: the drive
 * @next: the drive after a command
 */
bool hpa_needs_job(const struct hpa_drive *now, const struct hpa_drive *next);

/**
 * hpa_run_job() - put the next state into effect, or change nothing
 * @device: the device, with its lock held and its job free; the lock is dropped meanwhile
 * @next: the drive after a command
 * @change: what to do to the SATA port
 * @sender: who waits
 *
 * Return: the result. After %HPA_KILLED or %HPA_TIMED_OUT the change may or may
 * not have been made.
 */
enum hpa_reason hpa_run_job(struct hpa_device *device, const struct hpa_drive *next,
			    enum hpa_port_change change, struct hpa_sender *sender);

#endif
