/* SPDX-License-Identifier: GPL-2.0-only */
/* A stand-in for the kernel's header: libc's names, and those that libc lacks. */
#ifndef HPA_SCSI_PROTO_H
#define HPA_SCSI_PROTO_H

#include <scsi/scsi.h>

enum {
	ATA_16				= 0x85,
	READ_16				= 0x88,
	WRITE_16			= 0x8a,
	VERIFY_16			= 0x8f,
	SYNCHRONIZE_CACHE_16		= 0x91,
	SERVICE_ACTION_IN_16		= 0x9e,
	REPORT_LUNS			= 0xa0,
	ATA_12				= 0xa1,
	VERIFY_12			= 0xaf,
	SAI_READ_CAPACITY_16		= 0x10,
};

#endif
