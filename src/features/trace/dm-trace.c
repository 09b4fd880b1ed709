// SPDX-License-Identifier: GPL-2.0-only
/* Tracing the commands to the mapped device. The SATA port traces its own. */

#include "features/parts.h"

#define CREATE_TRACE_POINTS
#include "features/trace/command_event.h"

static void trace(struct hpa_device *device, const struct hpa_taskfile *tf,
		  const struct hpa_command *cmd)
{
	struct hpa_sent sent = {
		*tf, cmd->kind, current->pid, cmd->pair == HPA_PAIR_28, cmd->is_enhanced,
	};

	trace_hpa_command(device, false, &sent, &cmd->tf, cmd->reason);
}

const struct hpa_part hpa_trace_part = {
	.trace	= trace,
};
