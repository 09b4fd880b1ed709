/* SPDX-License-Identifier: GPL-2.0-only */
/* A libata host with one port, whose drive is one of ours. */
#ifndef HPA_SATA_HOST_HOST_H
#define HPA_SATA_HOST_HOST_H

#include <linux/kthread.h>
#include <linux/libata.h>

#include "sata/port/driver.h"

/**
 * struct hpa_host - the controller
 * @port: the drive's side
 * @platform: the parent that libata needs
 * @ap: libata's side; its lock guards the fields from here to @order
 * @issued: a bit for each tag that is ours to complete
 * @waiting: how many commands @submitter has yet to take
 * @order: their tags, the oldest first
 * @submitter: hands them to the drive, outside that lock
 * @worker: runs that
 * @thread: and is this
 * @pair: what the last command that was not the block layer's has left (rule 27)
 */
struct hpa_host {
	struct hpa_port *port;
	struct platform_device *platform;
	struct ata_port *ap;
	u64 issued;
	unsigned int waiting;
	u8 order[HPA_PORT_TAGS];
	struct kthread_work submitter;
	struct kthread_worker worker;
	struct task_struct *thread;
	enum hpa_pair pair;
};

#endif
