// SPDX-License-Identifier: GPL-2.0-only
/* Commands, from libata to the drive and back. */

#include <linux/dma-mapping.h>
#include <linux/sched/mm.h>
#include <scsi/scsi_cmnd.h>
#include <uapi/linux/sched/types.h>

#include "sata/host/bridge.h"
#include "sata/host/queue.h"

static_assert(ATA_TAG_INTERNAL == HPA_PORT_OWN_TAG);

static void get_registers(const struct ata_taskfile *tf, struct hpa_command *cmd)
{
	bool queued = ata_is_ncq(tf->protocol);

	cmd->route = queued ? HPA_BY_PORT_QUEUED : HPA_BY_PORT;
	cmd->tf = (struct hpa_taskfile) {
		.command = tf->command,
		.feature = tf->hob_feature << 8 | tf->feature,
		.device = tf->device,
		.count = queued ? tf->hob_feature << 8 | tf->feature :
				  tf->hob_nsect << 8 | tf->nsect,
		.lba = (u64)tf->hob_lbah << 40 | (u64)tf->hob_lbam << 32 | (u64)tf->hob_lbal << 24 |
		       tf->lbah << 16 | tf->lbam << 8 | tf->lbal,
	};
}

static void put_registers(const struct hpa_taskfile *from, struct ata_taskfile *tf)
{
	tf->device = from->device;
	tf->nsect = from->count;
	tf->hob_nsect = from->count >> 8;
	tf->lbal = from->lba;
	tf->lbam = from->lba >> 8;
	tf->lbah = from->lba >> 16;
	tf->hob_lbal = from->lba >> 24;
	tf->hob_lbam = from->lba >> 32;
	tf->hob_lbah = from->lba >> 40;
}

/* As from a drive that reports sense data */
static void put_sense(struct ata_queued_cmd *qc, enum hpa_reason reason)
{
	struct hpa_sense sense = hpa_port_sense(reason);

	if (!sense.key)
		return;
	scsi_build_sense(qc->scsicmd, 0, sense.key, sense.asc, sense.ascq);
	qc->flags |= ATA_QCFLAG_SENSE_VALID;
}

static bool is_pass_through(const struct ata_queued_cmd *qc)
{
	return qc->flags & ATA_QCFLAG_RESULT_TF;
}

/* The SCSI target asks for this time and for retries. No ioctl can ask for both. */
static enum hpa_origin origin_of(const struct ata_queued_cmd *qc)
{
	if (!is_pass_through(qc) || !qc->scsicmd)
		return HPA_FROM_KERNEL;
	if (qc->scsicmd->allowed && scsi_cmd_to_rq(qc->scsicmd)->timeout == 15 * HZ)
		return HPA_FROM_GUEST;
	return HPA_FROM_PROGRAM;
}

static bool is_from_block_layer(const struct ata_queued_cmd *qc)
{
	return (qc->flags & ATA_QCFLAG_IO) ||
	       (qc->tf.command == ATA_CMD_DSM && !is_pass_through(qc));
}

/* With the port's lock held. @result is NULL if the registers are as they were sent. */
static void complete_qc(struct hpa_host *host, unsigned int tag, enum hpa_reason reason,
			const struct hpa_taskfile *result)
{
	struct ata_queued_cmd *qc = ata_qc_from_tag(host->ap, tag);
	bool is_ours = host->issued & BIT_ULL(tag);

	host->issued &= ~BIT_ULL(tag);
	if (!is_ours || !qc)
		return;

	qc->result_tf = qc->tf;
	if (result)
		put_registers(result, &qc->result_tf);
	qc->result_tf.status = hpa_ata_status(reason);
	qc->result_tf.error = reason ? hpa_port_error(reason) : 0;
	if (reason)
		qc->err_mask |= AC_ERR_DEV;
	if (reason && is_from_block_layer(qc))
		put_sense(qc, reason);
	if (is_pass_through(qc))
		hpa_pass_result(qc);
	ata_qc_complete(qc);
}

void hpa_qc_done(struct hpa_host *host, unsigned int tag, enum hpa_reason reason,
		 const struct hpa_taskfile *result)
{
	spin_lock(host->ap->lock);
	complete_qc(host, tag, reason, result);
	spin_unlock(host->ap->lock);
}

/* libata leaves @qc alone until it is completed, or until hpa_stop_queue() has returned. */
static void submit(struct hpa_host *host, struct ata_queued_cmd *qc)
{
	bool has_data = ata_is_data(qc->tf.protocol), pairs = is_pass_through(qc);
	struct hpa_command cmd = { .tag = qc->tag, .pair = host->pair };
	unsigned int tag = qc->tag;
	bool started;

	get_registers(&qc->tf, &cmd);
	if (has_data && qc->dma_dir != DMA_NONE) {
		cmd.direction = qc->dma_dir == DMA_TO_DEVICE ? HPA_FROM_HOST : HPA_TO_HOST;
		cmd.data_bytes = qc->nbytes;
	}
	started = hpa_port_submit(host->port, tag, &cmd, origin_of(qc), qc->sg,
				  has_data ? qc->n_elem : 0);
	if (pairs)
		host->pair = cmd.reason ? HPA_PAIR_NONE : cmd.pair;
	if (started)
		return;

	spin_lock_irq(host->ap->lock);
	complete_qc(host, tag, cmd.reason, &cmd.tf);
	spin_unlock_irq(host->ap->lock);
}

/* All that has come since it last ran, taken under one hold of libata's lock */
static void submit_waiting(struct kthread_work *work)
{
	struct hpa_host *host = container_of(work, struct hpa_host, submitter);
	unsigned int noio = memalloc_noio_save(), count, i;
	u8 order[HPA_PORT_TAGS];
	struct blk_plug plug;

	spin_lock_irq(host->ap->lock);
	count = host->waiting;
	host->waiting = 0;
	memcpy(order, host->order, sizeof(order));
	spin_unlock_irq(host->ap->lock);

	blk_start_plug(&plug);
	for (i = 0; i < count; i++)
		submit(host, &host->ap->qcmd[order[i]]);
	blk_finish_plug(&plug);
	memalloc_noio_restore(noio);
}

/* A workqueue would preempt the sender for each command, and never get a batch. */
int hpa_init_queue(struct hpa_host *host, int minor)
{
	static const struct sched_attr batch = { .sched_policy = SCHED_BATCH };

	kthread_init_work(&host->submitter, submit_waiting);
	kthread_init_worker(&host->worker);
	host->thread = kthread_run(kthread_worker_fn, &host->worker, "hpa-sata/%d", minor);
	if (IS_ERR(host->thread))
		return PTR_ERR(host->thread);
	sched_setattr_nocheck(host->thread, &batch);
	return 0;
}

void hpa_free_queue(struct hpa_host *host)
{
	kthread_stop(host->thread);
}

/* If the mapping has a buffer or a cache of its own, a later unmap would undo a read. */
static void unmap(struct ata_queued_cmd *qc)
{
	if (!(qc->flags & ATA_QCFLAG_DMAMAP))
		return;
	dma_unmap_sg(qc->ap->dev, qc->sg, qc->orig_n_elem, qc->dma_dir);
	qc->n_elem = qc->orig_n_elem;
	qc->flags &= ~ATA_QCFLAG_DMAMAP;
}

unsigned int hpa_qc_issue(struct ata_queued_cmd *qc)
{
	struct hpa_host *host = qc->ap->private_data;

	if (WARN_ON_ONCE(host->waiting == HPA_PORT_TAGS || qc->n_elem > HPA_PORT_SEGMENTS))
		return AC_ERR_SYSTEM;
	unmap(qc);
	host->issued |= BIT_ULL(qc->tag);
	host->order[host->waiting++] = qc->tag;
	if (host->waiting == 1)
		kthread_queue_work(&host->worker, &host->submitter);
	return 0;
}

void hpa_freeze(struct ata_port *ap)
{
	struct hpa_host *host = ap->private_data;

	host->issued = 0;
	host->waiting = 0;
}

void hpa_stop_queue(struct hpa_host *host)
{
	spin_lock_irq(host->ap->lock);
	hpa_freeze(host->ap);
	spin_unlock_irq(host->ap->lock);
	hpa_port_recall(host->port, &host->submitter);
}
