/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands from the SATA port, and taking them back (rule 29). For the other module. */
#ifndef HPA_PORT_IO_H
#define HPA_PORT_IO_H

#include <linux/kthread.h>
#include <linux/scatterlist.h>

#include "port/port.h"

/**
 * hpa_port_submit() - run a command; it can wait, and only one call runs at a time
 * @port: the port
 * @tag: not in use
 * @cmd: the command, but for its data; gets its result
 * @pid: the thread that sent it, or 0
 * @list: the data, in up to %HPA_PORT_SEGMENTS
 * @segments: how many
 *
 * Return: whether its I/O has been started. If so, the driver gets the result later.
 */
bool hpa_port_submit(struct hpa_port *port, unsigned int tag, struct hpa_command *cmd, pid_t pid,
		     struct scatterlist *list, unsigned int segments);

/**
 * hpa_port_error() - the error register; a drive has no other way to fail a command
 * @reason: not %HPA_OK
 */
u8 hpa_port_error(enum hpa_reason reason);

/**
 * hpa_port_recall() - take back every command; no page of theirs is used after this
 * @port: the port
 * @submitter: the work that calls hpa_port_submit(), and will find no more to do
 */
void hpa_port_recall(struct hpa_port *port, struct kthread_work *submitter);

/**
 * hpa_port_await_resume() - wait while a suspend is all that holds the port's I/O back
 * @port: the port
 */
void hpa_port_await_resume(struct hpa_port *port);

#endif
