// SPDX-License-Identifier: GPL-2.0-only
/* ATA PASS-THROUGH, and sense data. */

#include "scsi/commands.h"

#define EXTEND			0x01	/* in byte 1 of the longer CDB */
#define CK_COND			0x20	/* in byte 2 */
#define T_LENGTH		0x03	/* likewise; 0 means that no data moves */
#define DESCRIPTOR_SENSE	0x72
#define SENSE_HEADER_BYTES	8
#define ATA_RETURN_DESCRIPTOR	0x09

enum protocol {
	HARD_RESET	= 0,
	SOFT_RESET	= 1,
	NON_DATA	= 3,
	PIO_IN		= 4,
	PIO_OUT		= 5,
	DMA		= 6,
	UDMA_IN		= 10,
	UDMA_OUT	= 11,
};

/* The longer CDB and the return descriptor hold the address in this order. */
static const u8 lba_shifts[] = { 24, 0, 32, 8, 40, 16 };

static bool is_extended(const u8 *cdb)
{
	return cdb[0] == ATA_16 && (cdb[1] & EXTEND);
}

static struct hpa_taskfile get_registers(const u8 *cdb)
{
	struct hpa_taskfile tf = { .command = cdb[14], .device = cdb[13] };
	unsigned int i;

	if (cdb[0] == ATA_12)
		return (struct hpa_taskfile) {
			.command = cdb[9],
			.feature = cdb[3],
			.device = cdb[8],
			.count = cdb[4],
			.lba = cdb[5] | cdb[6] << 8 | cdb[7] << 16,
		};

	tf.feature = is_extended(cdb) ? hpa_get_be(cdb + 3, 2) : cdb[4];
	tf.count = is_extended(cdb) ? hpa_get_be(cdb + 5, 2) : cdb[6];
	for (i = 0; i < ARRAY_SIZE(lba_shifts); i++)
		if (is_extended(cdb) || lba_shifts[i] < 24)
			tf.lba |= (u64)cdb[7 + i] << lba_shifts[i];
	return tf;
}

static enum hpa_reason decode_reset(struct hpa_command *cmd, enum hpa_kind kind)
{
	if (cmd->direction != HPA_NO_DATA)
		return HPA_BAD_FIELD;
	cmd->kind = kind;
	return HPA_OK;
}

static enum hpa_reason decode_protocol(const u8 *cdb, struct hpa_command *cmd)
{
	bool moves_data = cmd->direction != HPA_NO_DATA && (cdb[2] & T_LENGTH);

	switch (cdb[1] >> 1 & 0x0f) {
	case HARD_RESET:
		return decode_reset(cmd, HPA_HARD_RESET);
	case SOFT_RESET:
		return decode_reset(cmd, HPA_SOFT_RESET);
	case NON_DATA:
		cmd->direction = HPA_NO_DATA;
		return HPA_OK;
	case PIO_IN:
	case UDMA_IN:
		return moves_data && cmd->direction == HPA_TO_HOST ? HPA_OK : HPA_BAD_FIELD;
	case PIO_OUT:
	case UDMA_OUT:
		return moves_data && cmd->direction == HPA_FROM_HOST ? HPA_OK : HPA_BAD_FIELD;
	case DMA:
		return moves_data ? HPA_OK : HPA_BAD_FIELD;
	default:
		return HPA_BAD_FIELD;
	}
}

/* The top three bits of an opcode give the length of its CDB. */
static unsigned int needed_bytes(u8 opcode)
{
	static const u8 bytes[] = { 6, 10, 10, 6, 16, 12, 6, 6 };

	return bytes[opcode >> 5];
}

enum hpa_reason hpa_decode_cdb(struct hpa_scsi_command *scsi)
{
	if (scsi->cdb_bytes < needed_bytes(scsi->cdb[0]))
		return HPA_BAD_FIELD;
	if (!hpa_is_pass_through(scsi->cdb))
		return HPA_OK;

	scsi->cmd.tf = get_registers(scsi->cdb);
	return decode_protocol(scsi->cdb, &scsi->cmd);
}

static const struct hpa_sense senses[HPA_NR_REASONS] = {
	/* Invalid opcode, and invalid field */
	[HPA_UNSUPPORTED]		= { ILLEGAL_REQUEST, 0x20 },
	[HPA_BRIDGE_REFUSES]		= { ILLEGAL_REQUEST, 0x20 },
	[HPA_BAD_FIELD]			= { ILLEGAL_REQUEST, 0x24 },
	[HPA_BAD_TRANSFER]		= { ILLEGAL_REQUEST, 0x24 },

	/* Address out of range */
	[HPA_PAST_MAX]			= { ILLEGAL_REQUEST, 0x21 },
	[HPA_ACROSS_WRAP]		= { ILLEGAL_REQUEST, 0x21 },
	[HPA_NO_SUCH_BLOCK]		= { ILLEGAL_REQUEST, 0x21 },

	/* Write protected; and access not authorized, as libata says of a locked drive */
	[HPA_READ_ONLY]			= { DATA_PROTECT, 0x27 },
	[HPA_DRIVE_LOCKED]		= { DATA_PROTECT, 0x74, 0x71 },

	/* Sanitize in progress, and sanitize failed */
	[HPA_ERASING]			= { NOT_READY, 0x04, 0x1b },
	[HPA_SANITIZE_HAS_FAILED]	= { MEDIUM_ERROR, 0x31, 0x03 },

	/* Unrecovered read error, and write error */
	[HPA_READ_FAILED]		= { MEDIUM_ERROR, 0x11 },
	[HPA_WRITE_FAILED]		= { MEDIUM_ERROR, 0x0c },

	/* The first, and not reallocated; and record not found */
	[HPA_BAD_SECTOR]		= { MEDIUM_ERROR, 0x11, 0x04 },
	[HPA_DEAD_SECTOR]		= { MEDIUM_ERROR, 0x14, 0x01 },
};

struct hpa_sense hpa_sense_of(enum hpa_reason reason)
{
	struct hpa_sense aborted = { ABORTED_COMMAND };

	return senses[reason].key ? senses[reason] : aborted;
}

static unsigned int put_header(u8 *sense, u8 key, u8 asc, u8 ascq)
{
	memset(sense, 0, HPA_SENSE_BYTES);
	sense[0] = DESCRIPTOR_SENSE;
	sense[1] = key;
	sense[2] = asc;
	sense[3] = ascq;
	return SENSE_HEADER_BYTES;
}

static unsigned int put_scsi_sense(const struct hpa_command *cmd, u8 *sense)
{
	enum { INFORMATION_BYTES = 12, VALID = 0x80 };
	struct hpa_sense why = hpa_sense_of(cmd->reason);
	u8 *descriptor = sense + SENSE_HEADER_BYTES;

	if (!cmd->reason)
		return 0;
	put_header(sense, why.key, why.asc, why.ascq);
	if (!hpa_blames_block(cmd->reason))
		return SENSE_HEADER_BYTES;

	sense[7] = INFORMATION_BYTES;
	descriptor[1] = INFORMATION_BYTES - 2;
	descriptor[2] = VALID;
	hpa_put_be(descriptor + 4, 8, cmd->tf.lba);
	return SENSE_HEADER_BYTES + INFORMATION_BYTES;
}

static unsigned int put_ata_sense(const struct hpa_scsi_command *scsi, u8 *sense)
{
	const struct hpa_command *cmd = &scsi->cmd;
	const u8 *cdb = scsi->cdb;
	u8 *descriptor = sense + SENSE_HEADER_BYTES, error = hpa_reasons[cmd->reason].ata_error;
	unsigned int i;

	if (error == ATA_IDNF)
		put_header(sense, ILLEGAL_REQUEST, 0x21, 0);
	else if (error == ATA_UNC)
		put_header(sense, MEDIUM_ERROR, 0x11, 0x04);	/* and not reallocated */
	else if (error)
		put_header(sense, ABORTED_COMMAND, 0, 0);
	else if (cdb[2] & CK_COND)
		put_header(sense, RECOVERED_ERROR, 0, 0x1d);	/* the registers follow */
	else
		return 0;

	sense[7] = HPA_SENSE_BYTES - SENSE_HEADER_BYTES;
	descriptor[0] = ATA_RETURN_DESCRIPTOR;
	descriptor[1] = sense[7] - 2;
	descriptor[2] = is_extended(cdb);
	descriptor[3] = error;
	descriptor[13] = error || !scsi->hides_registers ? hpa_ata_status(cmd->reason) : 0;
	if (scsi->hides_registers)
		return HPA_SENSE_BYTES;

	hpa_put_be(descriptor + 4, 2, cmd->tf.count);
	for (i = 0; i < ARRAY_SIZE(lba_shifts); i++)
		descriptor[6 + i] = cmd->tf.lba >> lba_shifts[i];
	descriptor[12] = cmd->tf.device;
	return HPA_SENSE_BYTES;
}

unsigned int hpa_encode_sense(const struct hpa_scsi_command *scsi, u8 *sense)
{
	if (!hpa_is_pass_through(scsi->cdb) || scsi->cmd.reason == HPA_BAD_FIELD ||
	    scsi->cmd.reason == HPA_BRIDGE_REFUSES)
		return put_scsi_sense(&scsi->cmd, sense);
	return put_ata_sense(scsi, sense);
}
