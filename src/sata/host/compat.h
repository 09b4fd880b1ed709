/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between kernels' libata. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_SATA_HOST_COMPAT_H
#define HPA_SATA_HOST_COMPAT_H

#include <linux/libata.h>

#ifdef HAVE_RESET_OPS
#define HPA_HARDRESET	reset.hardreset
#else
#define HPA_HARDRESET	hardreset
#endif

#ifdef HAVE_SDEV_INIT
#define HPA_SDEV_INIT	sdev_init
#else
#define HPA_SDEV_INIT	slave_alloc
#endif

#ifndef HAVE_TIMEOUT_ACTION
#define scsi_timeout_action	blk_eh_timer_return
#define SCSI_EH_NOT_HANDLED	BLK_EH_DONE
#define SCSI_EH_RESET_TIMER	BLK_EH_RESET_TIMER
#endif

#ifdef HAVE_NOOP_QC_PREP
#define HPA_NO_QC_PREP	ata_noop_qc_prep
#else
#define HPA_NO_QC_PREP	NULL
#endif

/*
 * Newer kernels refuse a command from the SCSI target unless its buffer is aligned as the
 * disk asks. libata asks for whole sectors, but a virtual machine cannot know that. So ask
 * for two bytes, the least that Linux allows. The port copies whatever the backing device
 * cannot use as it is.
 */
#ifdef HAVE_SPLIT_IO_AT
static inline int hpa_sdev_configure(struct scsi_device *sdev, struct queue_limits *limits)
{
	int r = ata_scsi_sdev_configure(sdev, limits);

	limits->dma_alignment = 1;
	return r;
}

static inline void hpa_take_unaligned_buffers(struct scsi_host_template *template)
{
	template->sdev_configure = hpa_sdev_configure;
}
#else
static inline void hpa_take_unaligned_buffers(struct scsi_host_template *template)
{
}
#endif

/* The result is in place before a command is completed. */
#ifdef HAVE_BOOL_FILL_RTF
static inline bool hpa_keep_result(struct ata_queued_cmd *qc)
{
	return true;
}
#else
static inline void hpa_keep_result(struct ata_queued_cmd *qc)
{
}
#endif

#endif
