/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Commands and device-mapper's suspends.
 *
 * A probe is an empty read, sent to the mapped device. dm has no call that tells
 * whether it is holding bios back, nor one by which a target fails a suspend,
 * but what it does with a probe serves for both.
 */
#ifndef HPA_TARGET_SUSPEND_H
#define HPA_TARGET_SUSPEND_H

#include "drive/device.h"

/**
 * hpa_begin_suspend() - refuse new commands, and wait for those under way
 * @device: the device
 *
 * A fatal signal ends the wait, and makes dm give the suspend up.
 */
void hpa_begin_suspend(struct hpa_device *device);

/**
 * hpa_end_suspend() - the suspend is complete, or has been given up
 * @device: the device
 * @resumed: take commands again
 */
void hpa_end_suspend(struct hpa_device *device, bool resumed);

/**
 * hpa_answer_probe() - take a probe that has reached the map function
 * @device: the device
 * @bio: the probe
 */
void hpa_answer_probe(struct hpa_device *device, struct bio *bio);

#endif
