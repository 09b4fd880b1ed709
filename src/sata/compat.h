/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between kernels' libata. Kbuild finds each HAVE_ in the headers. */
#ifndef HPA_SATA_COMPAT_H
#define HPA_SATA_COMPAT_H

#include <linux/libata.h>

#ifdef HAVE_RESET_OPS
#define HPA_HARDRESET	reset.hardreset
#else
#define HPA_HARDRESET	hardreset
#endif

#ifdef HAVE_NOOP_QC_PREP
#define HPA_NO_QC_PREP	ata_noop_qc_prep
#else
#define HPA_NO_QC_PREP	NULL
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
