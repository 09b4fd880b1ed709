/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tracepoint needs of a command. */
#ifndef HPA_TRACE_SENT_H
#define HPA_TRACE_SENT_H

#include "ata/taskfile.h"

/* A command as it came, before the drive has changed its registers */
struct hpa_sent {
	struct hpa_taskfile tf;
	enum hpa_kind kind;
	pid_t pid;		/* the sending thread, 0 for the kernel, or -1 if unknown */
	bool paired;		/* an F9h is SET MAX ADDRESS (rule 1) */
	bool enhanced;		/* an F4h has started an enhanced erase */
};

#endif
