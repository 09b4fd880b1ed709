/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for the kernel's headers, so that the pure code can be tested on the host. */
#ifndef HPA_USERSPACE_H
#define HPA_USERSPACE_H

#include <assert.h>
#include <endian.h>
#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <zlib.h>

#define u8 __u8
#define u16 __u16
#define u32 __u32
#define u64 __u64

#define ARRAY_SIZE(a)		(sizeof(a) / sizeof(*(a)))
#define BIT(n)			(1UL << (n))
#define BIT_ULL(n)		(1ULL << (n))
#define DIV_ROUND_UP		howmany
#define max_t(type, a, b)	MAX((type)(a), (type)(b))
#define min_t(type, a, b)	MIN((type)(a), (type)(b))
#define likely(x)		(x)
#define unlikely(x)		(x)
#define READ_ONCE(x)		(x)
#define WRITE_ONCE(x, value)	((x) = (value))
#define div_u64(a, b)		((a) / (b))
#define OPTIMIZER_HIDE_VAR(x)	((void)(x))
#define memzero_explicit	explicit_bzero
#define crc32_le(crc, data, n)	(~(u32)crc32(~(u32)(crc), data, n))
#define cpu_to_le16		htole16
#define cpu_to_le32		htole32
#define cpu_to_le64		htole64
#define le16_to_cpu		le16toh
#define le32_to_cpu		le32toh
#define le64_to_cpu		le64toh
#define SECTOR_SHIFT		9
#define U16_MAX			0xffff
#define U32_MAX			0xffffffff
#define U64_MAX			0xffffffffffffffff
#define S64_MAX			0x7fffffffffffffff

/* A program that links the drive's commands brings these. */
time_t ktime_get_seconds(void);
void sha256(const u8 *data, unsigned int bytes, u8 *hash);
void get_random_bytes(void *to, size_t bytes);

enum {
	ATA_SECT_SIZE			= 512,
	ATA_MAX_SECTORS			= 256,
	ATA_LBA				= 0x40,
	ATA_DRDY			= 0x40,
	ATA_DSC				= 0x10,
	ATA_ERR				= 0x01,
	ATA_UNC				= 0x40,
	ATA_IDNF			= 0x10,
	ATA_ABORTED			= 0x04,

	ATA_CMD_DSM			= 0x06,
	ATA_CMD_PIO_READ		= 0x20,
	ATA_CMD_PIO_READ_EXT		= 0x24,
	ATA_CMD_READ_EXT		= 0x25,
	ATA_CMD_READ_NATIVE_MAX_EXT	= 0x27,
	ATA_CMD_READ_MULTI_EXT		= 0x29,
	ATA_CMD_READ_LOG_EXT		= 0x2f,
	ATA_CMD_PIO_WRITE		= 0x30,
	ATA_CMD_PIO_WRITE_EXT		= 0x34,
	ATA_CMD_WRITE_EXT		= 0x35,
	ATA_CMD_SET_MAX_EXT		= 0x37,
	ATA_CMD_WRITE_MULTI_EXT		= 0x39,
	ATA_CMD_WRITE_FUA_EXT		= 0x3d,
	ATA_CMD_VERIFY			= 0x40,
	ATA_CMD_VERIFY_EXT		= 0x42,
	ATA_CMD_WRITE_UNCORR_EXT	= 0x45,
	ATA_CMD_FPDMA_READ		= 0x60,
	ATA_CMD_FPDMA_WRITE		= 0x61,
	ATA_CMD_INIT_DEV_PARAMS		= 0x91,
	ATA_CMD_SMART			= 0xb0,
	ATA_CMD_CONF_OVERLAY		= 0xb1,
	ATA_CMD_SANITIZE_DEVICE		= 0xb4,
	ATA_CMD_READ_MULTI		= 0xc4,
	ATA_CMD_WRITE_MULTI		= 0xc5,
	ATA_CMD_SET_MULTI		= 0xc6,
	ATA_CMD_READ			= 0xc8,
	ATA_CMD_WRITE			= 0xca,
	ATA_CMD_WRITE_MULTI_FUA_EXT	= 0xce,
	ATA_CMD_STANDBYNOW1		= 0xe0,
	ATA_CMD_IDLEIMMEDIATE		= 0xe1,
	ATA_CMD_STANDBY			= 0xe2,
	ATA_CMD_IDLE			= 0xe3,
	ATA_CMD_CHK_POWER		= 0xe5,
	ATA_CMD_SLEEP			= 0xe6,
	ATA_CMD_FLUSH			= 0xe7,
	ATA_CMD_FLUSH_EXT		= 0xea,
	ATA_CMD_ID_ATA			= 0xec,
	ATA_CMD_SET_FEATURES		= 0xef,
	ATA_CMD_SEC_SET_PASS		= 0xf1,
	ATA_CMD_SEC_UNLOCK		= 0xf2,
	ATA_CMD_SEC_ERASE_PREP		= 0xf3,
	ATA_CMD_SEC_ERASE_UNIT		= 0xf4,
	ATA_CMD_SEC_FREEZE_LOCK		= 0xf5,
	ATA_CMD_SEC_DISABLE_PASS	= 0xf6,
	ATA_CMD_READ_NATIVE_MAX		= 0xf8,
	ATA_CMD_SET_MAX			= 0xf9,

	SETFEATURES_WC_ON		= 0x02,
	SETFEATURES_XFER		= 0x03,
	SETFEATURES_WC_OFF		= 0x82,
	SETFEATURES_RA_OFF		= 0x55,
	SETFEATURES_RA_ON		= 0xaa,

	ATA_SET_MAX_PASSWD		= 1,
	ATA_SET_MAX_LOCK		= 2,
	ATA_SET_MAX_UNLOCK		= 3,
	ATA_SET_MAX_FREEZE_LOCK		= 4,

	ATA_DSM_TRIM			= 1,

	ATA_DCO_RESTORE			= 0xc0,
	ATA_DCO_FREEZE_LOCK		= 0xc1,
	ATA_DCO_IDENTIFY		= 0xc2,
	ATA_DCO_SET			= 0xc3,

	ATA_ID_CONFIG			= 0,
	ATA_ID_CYLS			= 1,
	ATA_ID_HEADS			= 3,
	ATA_ID_SECTORS			= 6,
	ATA_ID_SERNO			= 10,
	ATA_ID_FW_REV			= 23,
	ATA_ID_PROD			= 27,
	ATA_ID_MAX_MULTSECT		= 47,
	ATA_ID_CAPABILITY		= 49,
	ATA_ID_FIELD_VALID		= 53,
	ATA_ID_CUR_CYLS			= 54,
	ATA_ID_CUR_HEADS		= 55,
	ATA_ID_CUR_SECTORS		= 56,
	ATA_ID_MULTSECT			= 59,
	ATA_ID_LBA_CAPACITY		= 60,
	ATA_ID_MWDMA_MODES		= 63,
	ATA_ID_PIO_MODES		= 64,
	ATA_ID_ADDITIONAL_SUPP		= 69,
	ATA_ID_QUEUE_DEPTH		= 75,
	ATA_ID_SATA_CAPABILITY		= 76,
	ATA_ID_FEATURE_SUPP		= 78,
	ATA_ID_MAJOR_VER		= 80,
	ATA_ID_COMMAND_SET_1		= 82,
	ATA_ID_COMMAND_SET_2		= 83,
	ATA_ID_CFSSE			= 84,
	ATA_ID_CFS_ENABLE_1		= 85,
	ATA_ID_CFS_ENABLE_2		= 86,
	ATA_ID_CSF_DEFAULT		= 87,
	ATA_ID_UDMA_MODES		= 88,
	ATA_ID_LBA_CAPACITY_2		= 100,
	ATA_ID_SECTOR_SIZE		= 106,
	ATA_ID_WWN			= 108,
	ATA_ID_LOGICAL_SECTOR_SIZE	= 117,
	ATA_ID_COMMAND_SET_3		= 119,
	ATA_ID_COMMAND_SET_4		= 120,
	ATA_ID_DLF			= 128,
	ATA_ID_DATA_SET_MGMT		= 169,
	ATA_ID_WORDS			= 256,

	ATA_ID_SERNO_LEN		= 20,
	ATA_ID_FW_REV_LEN		= 8,
	ATA_ID_PROD_LEN			= 40,
};

#endif
