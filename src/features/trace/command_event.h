/* SPDX-License-Identifier: GPL-2.0-only */
/* The tracepoint for each ATA command and reset. It has no data, and so no password. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM hpa_offset

#if !defined(HPA_TRACE_COMMAND_EVENT_H) || defined(TRACE_HEADER_MULTI_READ)
#define HPA_TRACE_COMMAND_EVENT_H

#include <linux/tracepoint.h>

#include "drive/device.h"
#include "features/trace/sent.h"

TRACE_DEFINE_ENUM(HPA_ATA);
TRACE_DEFINE_ENUM(HPA_SOFT_RESET);
TRACE_DEFINE_ENUM(HPA_HARD_RESET);
TRACE_DEFINE_ENUM(HPA_POWER_CYCLE);

/* hpactl reads this text: new keys go at the end. */
TRACE_EVENT(hpa_command,
	    TP_PROTO(struct hpa_device *device, bool by_port, const struct hpa_sent *sent,
		     const struct hpa_taskfile *result, enum hpa_reason reason),
	    TP_ARGS(device, by_port, sent, result, reason),

	    TP_STRUCT__entry(__field(u64, lba)
			     __field(u64, result_lba)
			     __field(unsigned int, minor)
			     __field(pid_t, sender)
			     __field(u16, feature)
			     __field(u16, count)
			     __field(u16, result_count)
			     __field(u8, by_port)
			     __field(u8, kind)
			     __field(u8, paired)
			     __field(u8, enhanced)
			     __field(u8, command)
			     __field(u8, device)
			     __field(u8, result_device)
			     __field(u8, error)
			     __array(char, reason, 20)),

	    TP_fast_assign(__entry->minor = hpa_disk(device)->first_minor;
			   __entry->by_port = by_port;
			   __entry->sender = sent->pid;
			   __entry->kind = sent->kind;
			   __entry->paired = sent->paired;
			   __entry->enhanced = sent->enhanced;
			   __entry->command = sent->tf.command;
			   __entry->feature = sent->tf.feature;
			   __entry->count = sent->tf.count;
			   __entry->lba = sent->tf.lba;
			   __entry->device = sent->tf.device;
			   __entry->result_count = result->count;
			   __entry->result_lba = result->lba;
			   __entry->result_device = result->device;
			   __entry->error = hpa_reasons[reason].ata_error;
			   strscpy_pad(__entry->reason, hpa_reasons[reason].name,
				       sizeof(__entry->reason));),

	    TP_printk("minor=%u route=%s sender=%d kind=%s paired=%u command=0x%02x feature=0x%02x count=%u lba=%llu device=0x%02x result_count=%u result_lba=%llu result_device=0x%02x error=0x%02x reason=%s enhanced=%u",
		      __entry->minor, __entry->by_port ? "port" : "node", __entry->sender,
		      __print_symbolic(__entry->kind, { HPA_ATA, "ata" },
				       { HPA_SOFT_RESET, "soft" }, { HPA_HARD_RESET, "hard" },
				       { HPA_POWER_CYCLE, "power" }),
		      __entry->paired, __entry->command, __entry->feature, __entry->count,
		      __entry->lba, __entry->device, __entry->result_count, __entry->result_lba,
		      __entry->result_device, __entry->error, __entry->reason,
		      __entry->enhanced));

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE command_event
#include <trace/define_trace.h>
