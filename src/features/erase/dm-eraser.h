/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The worker that writes an erase.
 *
 * The job has closed the map and drained it before the first piece is written, and
 * another job opens it after the last. So nothing else reaches the medium meanwhile.
 */
#ifndef HPA_ERASE_DM_ERASER_H
#define HPA_ERASE_DM_ERASER_H

#include "drive/wait.h"

/* Returns NULL if there is no memory. */
struct hpa_eraser *hpa_alloc_eraser(struct hpa_device *device);

/* Takes NULL. */
void hpa_free_eraser(struct hpa_eraser *eraser);

/* The rest are called with the device's lock held. */

/**
 * hpa_plan_erase() - forget the last erase, and get ready for that of @drive
 * @device: a device that is not erasing, or is suspended
 * @drive: the state that it is about to have
 */
void hpa_plan_erase(struct hpa_device *device, const struct hpa_drive *drive);

/**
 * hpa_wake_eraser() - have the worker go on with any erase, once no job is running
 * @device: the device
 */
void hpa_wake_eraser(struct hpa_device *device);

/**
 * hpa_await_erase() - wait for the result; the erase goes on if the sender leaves
 * @device: the device; its lock is dropped meanwhile
 * @sender: who waits
 */
enum hpa_reason hpa_await_erase(struct hpa_device *device, struct hpa_sender *sender);

#endif
