/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the pure code takes from its surroundings: the kernel's headers, or
 * in userspace the few names from them that it uses.
 */
#ifndef HPA_ATA_ENVIRONMENT_H
#define HPA_ATA_ENVIRONMENT_H

#ifdef __KERNEL__

#include <crypto/sha2.h>
#include <linux/ata.h>
#include <linux/blk_types.h>
#include <linux/crc32.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/random.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#else
#include "userspace.h"
#endif

/* Not in <linux/ata.h> */
enum {
	HPA_ID_ALIGNMENT	= 209,
	HPA_SMART_KEY		= 0xc24f00,	/* in the address of every SMART command */
	HPA_FEATURE_OFFSET_ON	= 0x09,
	HPA_FEATURE_OFFSET_OFF	= 0x89,
	HPA_FEATURE_REVERT_ON	= 0xcc,
	HPA_FEATURE_REVERT_OFF	= 0x66,
	HPA_COUNT_NONVOLATILE	= 0x01,
};

#endif
