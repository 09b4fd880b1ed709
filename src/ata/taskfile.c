// SPDX-License-Identifier: GPL-2.0-only
/* How addresses and data are passed with a command. */

#include "ata/profile.h"
#include "ata/taskfile.h"

#define HEAD_MASK	0x0f

u32 hpa_cylinders(u64 blocks)
{
	return min_t(u64, div_u64(blocks, HPA_CYLINDER_BLOCKS), HPA_MAX_CYLINDERS);
}

/*
 * Clients put bits 27:24 in the device register, in the 48-bit address, or in
 * both. If the two disagree there is no telling which block was meant.
 */
bool hpa_get_lba28(const struct hpa_taskfile *tf, u64 *lba)
{
	u64 in_device = tf->device & HEAD_MASK, in_lba = tf->lba >> 24;

	if (in_lba > HEAD_MASK || (in_lba && in_device && in_lba != in_device))
		return false;
	*lba = tf->lba | in_device << 24;
	return true;
}

void hpa_put_lba28(struct hpa_taskfile *tf, u64 lba)
{
	tf->lba = lba;
	tf->device = (tf->device & ~HEAD_MASK) | lba >> 24;
}

/* A CHS address uses the same 28 bits of the registers as an LBA. */
struct hpa_chs hpa_unpack_chs(u64 registers)
{
	return (struct hpa_chs) {
		.head = registers >> 24,
		.cylinder = registers >> 8,
		.sector = registers,
	};
}

u64 hpa_pack_chs(struct hpa_chs chs)
{
	return chs.head << 24 | chs.cylinder << 8 | chs.sector;
}

/* Claim @bytes of the host's buffer, if it has them and they go the right way. */
bool hpa_transfers(struct hpa_command *cmd, enum hpa_direction direction, u32 bytes)
{
	if (cmd->direction != direction || cmd->data_bytes < bytes)
		return false;
	cmd->done_bytes = bytes;
	return true;
}
