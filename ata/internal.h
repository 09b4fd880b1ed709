/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files in ata/ share. */
#ifndef HPA_INTERNAL_H
#define HPA_INTERNAL_H

#include "drive.h"

#define HPA_FIRMWARE		"1.0"
#define HPA_MAX_REPLY_BYTES	572	/* of a SCSI command: VPD page 89h */

/* Rule 8 */
#define HPA_HEADS		16
#define HPA_TRACK_BLOCKS	63
#define HPA_CYLINDER_BLOCKS	(HPA_HEADS * HPA_TRACK_BLOCKS)
#define HPA_MAX_CYLINDERS	16383

static inline bool hpa_has(const struct hpa_drive *drive, unsigned int features)
{
	return (drive->spec.profile->features & features) == features;
}

static inline u32 hpa_block_bytes(const struct hpa_drive *drive)
{
	return ATA_SECT_SIZE << drive->spec.block_shift;
}

/* Big-endian fields, whose widths come from tables */
static inline u64 hpa_get_be(const u8 *from, unsigned int bytes)
{
	u64 value = 0;

	while (bytes--)
		value = value << 8 | *from++;
	return value;
}

static inline void hpa_put_be(u8 *to, unsigned int bytes, u64 value)
{
	for (; bytes--; value >>= 8)
		to[bytes] = value;
}

/* taskfile.c */
struct hpa_chs {
	u16 cylinder;
	u8 head;
	u8 sector;	/* from 1 */
};

u32 hpa_cylinders(u64 blocks);
bool hpa_get_lba28(const struct hpa_taskfile *tf, u64 *lba);
void hpa_put_lba28(struct hpa_taskfile *tf, u64 lba);
struct hpa_chs hpa_unpack_chs(u64 registers);
u64 hpa_pack_chs(struct hpa_chs chs);
bool hpa_transfers(struct hpa_command *cmd, enum hpa_direction direction, u32 bytes);

/* security.c */
enum hpa_reason hpa_check_unlocked(const struct hpa_drive *drive);

/* transfer.c */
enum hpa_reason hpa_plan_io(const struct hpa_drive *drive, struct hpa_command *cmd,
			    u64 lba, u32 blocks);

/* identify.c */
void hpa_fill_identify(const struct hpa_drive *drive, u8 *data);

/* scsi-disk.c and scsi-inquiry.c */
enum hpa_reason hpa_execute_scsi(const struct hpa_drive *drive, struct hpa_command *cmd);
int hpa_inquiry(const struct hpa_drive *drive, const u8 *cdb, u8 *reply);

/* A function for each command. One that fails has changed nothing (rule 11). */
enum hpa_reason hpa_read_native_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_read_native_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max_ext(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_set_max_security(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_identify(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_read_log(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_transfer(struct hpa_drive *drive, struct hpa_command *cmd);
enum hpa_reason hpa_transfer_ext(struct hpa_drive *drive, struct hpa_command *cmd);

#endif
