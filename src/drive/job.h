/* SPDX-License-Identifier: GPL-2.0-only */
/* Changing the map, the metadata or the port, in a worker. */
#ifndef HPA_DRIVE_JOB_H
#define HPA_DRIVE_JOB_H

#include "drive/front-end.h"

/* Returns a job for kfree() to free, or NULL. */
struct hpa_job *hpa_alloc_job(struct hpa_device *device);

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
 * @front_end: the methods for that: the device's, unless this is an attach
 * @sender: who waits
 *
 * Return: the result. After %HPA_KILLED or %HPA_TIMED_OUT the change may or may
 * not have been made.
 */
enum hpa_reason hpa_run_job(struct hpa_device *device, const struct hpa_drive *next,
			    enum hpa_port_change change, const struct hpa_front_end *front_end,
			    struct hpa_sender *sender);

#endif
