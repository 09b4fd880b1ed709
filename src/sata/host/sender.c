// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who has sent a command.
 *
 * A request does not name its sender, and any task may dispatch it. But it has a pointer
 * for the sender's own use, end_io_data, and where that points tells:
 *
 *   an ioctl on the disk   into the stack of the thread that waits
 *   the SCSI target        to its command, whose device is the disk's holder
 *   the sg driver          to nothing that we know; see guess()
 *
 * The pointer is read in ways that cannot fault. If nothing matches, the sender is unknown.
 */

#include <linux/sched/signal.h>
#include <linux/sched/task_stack.h>
#include <linux/uaccess.h>
#include <scsi/scsi_cmnd.h>
#include <target/target_core_base.h>

#include "sata/host/sender.h"

static const void *note_of(struct scsi_cmnd *scmd)
{
	return scsi_cmd_to_rq(scmd)->end_io_data;
}

static bool is_on_stack(const struct task_struct *task, const void *note)
{
	return note && (unsigned long)note - (unsigned long)task_stack_page(task) < THREAD_SIZE;
}

/* A sender dispatches its own request, unless the request has to wait for room in the queue. */
static pid_t guess(struct ata_queued_cmd *qc)
{
	struct hpa_host *host = qc->ap->private_data;

	if (!in_task() || (current->flags & PF_KTHREAD) ||
	    time_in_range(host->last_full, qc->scsicmd->jiffies_at_alloc, jiffies))
		return HPA_UNKNOWN_THREAD;
	return current->pid;
}

/* This is asked at a command's first dispatch, even if the command then has to wait. */
int hpa_qc_defer(struct ata_queued_cmd *qc)
{
	if (hpa_is_pass_through_qc(qc) && qc->scsicmd && !qc->scsicmd->host_scribble)
		qc->scsicmd->host_scribble = (void *)(long)guess(qc);
	return ata_std_qc_defer(qc);
}

/* Return the thread whose stack has @note, or 0. @likely saves the search if it is right. */
static pid_t find_waiter(const void *note, pid_t likely)
{
	struct task_struct *process, *task;
	pid_t found = 0;

	rcu_read_lock();
	task = likely > 0 ? pid_task(find_pid_ns(likely, &init_pid_ns), PIDTYPE_PID) : NULL;
	if (task && is_on_stack(task, note))
		found = likely;
	else
		for_each_process_thread(process, task)
			if (is_on_stack(task, note))
				found = task->pid;
	rcu_read_unlock();
	return found;
}

/* The SCSI target's command for this request, or NULL. Such a command points back at the CDB. */
static const struct se_cmd *target_command(struct scsi_cmnd *scmd)
{
	const struct se_cmd *maybe_command = note_of(scmd);
	void *cdb;

	if (!blk_rq_is_passthrough(scsi_cmd_to_rq(scmd)) ||
	    get_kernel_nofault(cdb, &maybe_command->priv))
		return NULL;
	return cdb == scmd->cmnd ? maybe_command : NULL;
}

bool hpa_is_from_target(struct scsi_cmnd *scmd)
{
	return target_command(scmd);
}

void hpa_find_sender(struct ata_queued_cmd *qc, struct hpa_origin *origin)
{
	const struct se_cmd *command;
	pid_t guessed;

	/* libata's own */
	if (!qc->scsicmd)
		return;

	command = target_command(qc->scsicmd);
	if (command) {
		origin->pid = HPA_UNKNOWN_THREAD;
		origin->holder = command->se_dev;
		return;
	}
	guessed = (long)qc->scsicmd->host_scribble ?: HPA_UNKNOWN_THREAD;
	origin->pid = find_waiter(note_of(qc->scsicmd), guessed) ?: guessed;
}
