// SPDX-License-Identifier: GPL-2.0-only
/* The few SCSI commands that make a disk. None of them changes the drive's state. */

#include "ata/commands.h"
#include "scsi/commands.h"

#define FUA			0x08	/* in byte 1 of READ and WRITE, but for the shortest */
#define PROTECT			0xe0	/* likewise */
#define BYTCHK			0x06	/* in byte 1 of VERIFY: compare with the host's data */
#define LBA21_MAX		0x1fffff

#define MODE_CACHING		0x08
#define MODE_CONTROL		0x0a
#define MODE_ALL		0x3f

struct field {
	u8 offset, bytes;
};

struct scsi_op {
	u8 opcode;
	struct field length;	/* of the reply in bytes, or of the transfer in blocks */
	int (*reply)(const struct hpa_drive *drive, const u8 *cdb, u8 *reply);
	enum hpa_io_op io;
	struct field lba;
};

/* Each fills in a zeroed reply and returns its length, or -1 for a bad CDB. */

static int request_sense(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	/* Sense goes out with its command, so there is never any left. */
	if (cdb[1] & 0x01) {
		reply[0] = 0x72;	/* descriptor format */
		return 8;
	}
	reply[0] = 0x70;		/* fixed format */
	reply[7] = 10;
	return 18;
}

static int read_capacity(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	hpa_put_be(reply, 4, min_t(u64, hpa_claimed_blocks(drive) - 1, U32_MAX));
	hpa_put_be(reply + 4, 4, hpa_block_bytes(drive));
	return 8;
}

static int read_capacity_16(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	unsigned int shift = drive->spec.physical_shift;

	if ((cdb[1] & 0x1f) != SAI_READ_CAPACITY_16)
		return -1;
	hpa_put_be(reply, 8, hpa_claimed_blocks(drive) - 1);
	hpa_put_be(reply + 8, 4, hpa_block_bytes(drive));
	reply[13] = shift;
	/* The first block that starts a physical sector */
	hpa_put_be(reply + 14, 2, -hpa_physical_offset(drive) & (BIT(shift) - 1));
	return 32;
}

/* LUN 0 alone, whose address is all zeroes; it is not a well-known one. */
static int report_luns(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	enum { WELL_KNOWN = 1, ALL = 2 };

	if (cdb[2] > ALL)
		return -1;
	reply[3] = cdb[2] == WELL_KNOWN ? 0 : 8;
	return 8 + reply[3];
}

/* The medium is fixed, and only ATA commands change the power mode. So a stop is a flush. */
static int start_stop(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	enum { LOEJ = 0x02, POWER_CONDITION = 0xf0 };

	return cdb[4] & (LOEJ | POWER_CONDITION) ? -1 : 0;
}

/* The default self-test, which passes; no other, and no pages */
static int send_diagnostic(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	enum { SELFTEST = 0x04, SELF_TEST_CODE = 0xe0 };

	return (cdb[1] & (SELFTEST | SELF_TEST_CODE)) != SELFTEST || cdb[3] || cdb[4] ? -1 : 0;
}

static int put_mode_page(u8 *page, u8 code, u8 bytes, u8 flags)
{
	page[0] = code;
	page[1] = bytes - 2;
	page[2] = flags;
	return bytes;
}

static int mode_sense(const struct hpa_drive *drive, const u8 *cdb, u8 *reply)
{
	enum { WP = 0x80, DPOFUA = 0x10, WCE = 0x04, D_SENSE = 0x04 };
	enum { CURRENT, CHANGEABLE };
	int width = cdb[0] == MODE_SENSE ? 1 : 2, header = 4 * width, bytes = header;
	u8 code = cdb[2] & 0x3f, mask = cdb[2] >> 6 == CHANGEABLE ? 0 : 0xff;
	u8 caching = cdb[2] >> 6 == CURRENT && drive->state.write_through ? 0 : WCE;

	/* Without WCE, Linux never asks for a flush. */
	if (code == MODE_CACHING || code == MODE_ALL)
		bytes += put_mode_page(reply + bytes, MODE_CACHING, 20, caching & mask);
	if (code == MODE_CONTROL || code == MODE_ALL)
		bytes += put_mode_page(reply + bytes, MODE_CONTROL, 12, D_SENSE & mask);
	if (bytes == header || (cdb[3] && cdb[3] != 0xff))
		return -1;

	hpa_put_be(reply, width, bytes - width);
	reply[width + 1] = DPOFUA | (drive->spec.read_only ? WP : 0);
	return bytes;
}

static const struct scsi_op scsi_ops[] = {
	{ TEST_UNIT_READY },
	{ REQUEST_SENSE,	{ 4, 1 },	request_sense },
	{ INQUIRY,		{ 3, 2 },	hpa_inquiry },
	{ MODE_SENSE,		{ 4, 1 },	mode_sense },
	{ MODE_SENSE_10,	{ 7, 2 },	mode_sense },
	{ READ_CAPACITY,	{ },		read_capacity },
	{ SERVICE_ACTION_IN_16,	{ 10, 4 },	read_capacity_16 },
	{ REPORT_LUNS,		{ 6, 4 },	report_luns },
	{ SEND_DIAGNOSTIC,	{ },		send_diagnostic },
	{ START_STOP,		{ },		start_stop, HPA_IO_FLUSH },
	{ READ_6,		{ 4, 1 },	NULL, HPA_IO_READ,	{ 1, 3 } },
	{ READ_10,		{ 7, 2 },	NULL, HPA_IO_READ,	{ 2, 4 } },
	{ READ_12,		{ 6, 4 },	NULL, HPA_IO_READ,	{ 2, 4 } },
	{ READ_16,		{ 10, 4 },	NULL, HPA_IO_READ,	{ 2, 8 } },
	{ WRITE_6,		{ 4, 1 },	NULL, HPA_IO_WRITE,	{ 1, 3 } },
	{ WRITE_10,		{ 7, 2 },	NULL, HPA_IO_WRITE,	{ 2, 4 } },
	{ WRITE_12,		{ 6, 4 },	NULL, HPA_IO_WRITE,	{ 2, 4 } },
	{ WRITE_16,		{ 10, 4 },	NULL, HPA_IO_WRITE,	{ 2, 8 } },
	{ VERIFY,		{ 7, 2 },	NULL, HPA_IO_VERIFY,	{ 2, 4 } },
	{ VERIFY_12,		{ 6, 4 },	NULL, HPA_IO_VERIFY,	{ 2, 4 } },
	{ VERIFY_16,		{ 10, 4 },	NULL, HPA_IO_VERIFY,	{ 2, 8 } },
	{ SYNCHRONIZE_CACHE,	.io = HPA_IO_FLUSH },
	{ SYNCHRONIZE_CACHE_16,	.io = HPA_IO_FLUSH },
};

static const struct scsi_op *find_op(u8 opcode)
{
	const struct scsi_op *op;

	for (op = scsi_ops; op < scsi_ops + ARRAY_SIZE(scsi_ops); op++)
		if (op->opcode == opcode)
			return op;
	return NULL;
}

enum hpa_io_op hpa_cdb_io(const u8 *cdb)
{
	const struct scsi_op *op = find_op(cdb[0]);

	return op ? op->io : HPA_IO_NONE;
}

static u64 get_field(const u8 *cdb, struct field field)
{
	return hpa_get_be(cdb + field.offset, field.bytes);
}

static enum hpa_reason send_reply(const struct hpa_drive *drive, const struct scsi_op *op,
				  const u8 *cdb, struct hpa_command *cmd)
{
	u8 reply[HPA_MAX_REPLY_BYTES] = {};
	int length = op->reply(drive, cdb, reply);
	u32 bytes = min_t(u32, length, cmd->data_bytes);

	if (length < 0)
		return HPA_BAD_FIELD;
	if (op->length.bytes)
		bytes = min_t(u32, bytes, get_field(cdb, op->length));
	if (!bytes)
		return HPA_OK;
	if (!hpa_transfers(cmd, HPA_TO_HOST, bytes))
		return HPA_BAD_TRANSFER;
	memcpy(cmd->data, reply, bytes);
	return HPA_OK;
}

static enum hpa_reason read_or_write(const struct hpa_drive *drive, const struct scsi_op *op,
				     const u8 *cdb, struct hpa_command *cmd)
{
	u64 lba = get_field(cdb, op->lba);
	u32 blocks = get_field(cdb, op->length);

	if (op->opcode == READ_6 || op->opcode == WRITE_6)
		return hpa_plan_io(drive, cmd, lba & LBA21_MAX, blocks ?: 256);
	if (cdb[1] & (op->io == HPA_IO_VERIFY ? PROTECT | BYTCHK : PROTECT))
		return HPA_BAD_FIELD;

	if (!blocks) {
		cmd->io.op = HPA_IO_NONE;
		return lba > drive->state.cur.blocks ? HPA_PAST_MAX : HPA_OK;
	}
	if (op->io == HPA_IO_WRITE && (cdb[1] & FUA))
		cmd->io.op = HPA_IO_WRITE_FUA;
	return hpa_plan_io(drive, cmd, lba, blocks);
}

enum hpa_reason hpa_execute_scsi(const struct hpa_drive *drive, struct hpa_scsi_command *scsi)
{
	const struct scsi_op *op = find_op(scsi->cdb[0]);
	struct hpa_command *cmd = &scsi->cmd;

	if (!op)
		return HPA_UNSUPPORTED;
	cmd->io.op = op->io;
	if (op->reply)
		return send_reply(drive, op, scsi->cdb, cmd);
	return op->lba.bytes ? read_or_write(drive, op, scsi->cdb, cmd) : HPA_OK;
}
