/* SPDX-License-Identifier: GPL-2.0-only */
/* How the job reaches a front end, which is a second disk on the drive: the SATA port. */
#ifndef HPA_DRIVE_FRONT_END_H
#define HPA_DRIVE_FRONT_END_H

#include "drive/wait.h"

enum hpa_port_change { HPA_PORT_KEEP, HPA_PORT_ATTACH, HPA_PORT_REPLUG, HPA_PORT_DETACH };

/**
 * struct hpa_change - what a job is to do; constant, but for the last two
 * @device: the device, whose drive is still as it was before the command
 * @next: the drive as the command leaves it
 * @port_change: what it does to the port
 * @erases: it starts an erase
 * @sender: a copy of who sent it
 * @sender_holds: the mapped device's holder if that is an open file of the sender, or NULL
 * @port: the device's; for an attach, the front end sets it
 * @own_holder: the front end's note of a holder of its disk that does not stop the job
 */
struct hpa_change {
	struct hpa_device *device;
	struct hpa_drive next;
	enum hpa_port_change port_change;
	bool erases;
	struct hpa_sender sender;
	void *sender_holds;

	struct hpa_port *port;
	void *own_holder;
};

/**
 * struct hpa_front_end - the methods; the job's worker calls them, and they may sleep
 * @prepare: get ready, or refuse. Success is followed by @commit or by @abort.
 * @commit: refuse after all, or call hpa_publish() and follow it under the same lock
 * @abort: undo @prepare; optional
 * @forget: drop all that the disk has cached, since an erase begins or ends
 */
struct hpa_front_end {
	enum hpa_reason (*prepare)(struct hpa_change *change);
	enum hpa_reason (*commit)(struct hpa_change *change);
	void (*abort)(struct hpa_change *change);
	void (*forget)(struct hpa_change *change);
};

/**
 * hpa_publish() - put the next state and its map in force, or refuse
 * @change: the job's, with its device's lock held
 */
enum hpa_reason hpa_publish(struct hpa_change *change);

#endif
