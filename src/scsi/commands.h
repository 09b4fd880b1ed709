/* SPDX-License-Identifier: GPL-2.0-only */
/* SCSI commands: their fields, the drive as a disk, ATA PASS-THROUGH, and sense data. */
#ifndef HPA_SCSI_COMMANDS_H
#define HPA_SCSI_COMMANDS_H

#include "ata/drive.h"

#include <scsi/scsi_proto.h>

#define HPA_MAX_TRANSFER_BYTES	(4 << 20)
#define HPA_MAX_REPLY_BYTES	572	/* VPD page 89h */

/**
 * struct hpa_scsi_command - a command that came as a CDB
 * @cdb: the CDB
 * @cdb_bytes: its length
 * @hides_registers: out: the drive has the quirk zero-registers
 * @cmd: its data and its result; for a pass-through, also what the drive is sent
 */
struct hpa_scsi_command {
	u8 cdb[16];
	u8 cdb_bytes;
	bool hides_registers;
	struct hpa_command cmd;
};

/**
 * hpa_is_pass_through() - whether a CDB carries an ATA command or a reset
 * @cdb: the CDB
 */
static inline bool hpa_is_pass_through(const u8 *cdb)
{
	return cdb[0] == ATA_12 || cdb[0] == ATA_16;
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

/**
 * hpa_cdb_io() - what a SCSI command, other than a pass-through, does to the medium
 * @cdb: the CDB
 */
enum hpa_io_op hpa_cdb_io(const u8 *cdb);

/**
 * hpa_execute_scsi() - work out the result of a command other than a pass-through
 * @drive: the drive
 * @scsi: the command, with its results zeroed
 */
enum hpa_reason hpa_execute_scsi(const struct hpa_drive *drive, struct hpa_scsi_command *scsi);

/* Fill in a zeroed @reply and return its length, or -1 for a bad CDB. */
int hpa_inquiry(const struct hpa_drive *drive, const u8 *cdb, u8 *reply);

#define HPA_SENSE_BYTES	22

/**
 * hpa_decode_cdb() - work out what a CDB asks for
 * @scsi: with its CDB and direction set; a pass-through gets its kind and registers
 *
 * Return: %HPA_OK, or why there is nothing to run.
 */
enum hpa_reason hpa_decode_cdb(struct hpa_scsi_command *scsi);

/**
 * hpa_encode_sense() - tell how a command ended, in descriptor format
 * @scsi: the command
 * @sense: HPA_SENSE_BYTES, to be filled
 *
 * Return: the length of the sense data, or 0 for GOOD status.
 */
unsigned int hpa_encode_sense(const struct hpa_scsi_command *scsi, u8 *sense);

/* The sense key, and the additional sense code with its qualifier */
struct hpa_sense {
	u8 key, asc, ascq;
};

/**
 * hpa_sense_of() - the sense of a SCSI command that has failed
 * @reason: not %HPA_OK
 */
struct hpa_sense hpa_sense_of(enum hpa_reason reason);

#endif
