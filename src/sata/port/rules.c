// SPDX-License-Identifier: GPL-2.0-only
/* What the drive has only on the SATA port (rule 26). Like ata/, this does no I/O. */

#include "ata/commands.h"
#include "features/identity/fua.h"
#include "sata/port/rules.h"

#define ID_SATA_ENABLED	79
#define QUEUED_FUA	0x80	/* in the device register */

enum {
	W75_DEPTH_32	= 31,
	W76_ALL_SPEEDS	= 0x000e,	/* 1.5, 3 and 6 Gb/s */
	W76_NCQ		= BIT(8),
	W78_PRESERVES	= BIT(6),	/* settings survive a link reset; enabled in word 79 */
};

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (route == HPA_BY_NODE)
		return;
	hpa_put_word(id, ATA_ID_SATA_CAPABILITY, W76_ALL_SPEEDS);
	hpa_put_word(id, ATA_ID_FEATURE_SUPP, W78_PRESERVES);
	hpa_put_word(id, ID_SATA_ENABLED, W78_PRESERVES);

	if (!hpa_has(drive, HPA_HAS_LBA48))
		return;
	hpa_add_bits(id, ATA_ID_SATA_CAPABILITY, W76_NCQ);
	hpa_put_word(id, ATA_ID_QUEUE_DEPTH, W75_DEPTH_32);
	hpa_announce_fua(id);
}

static enum hpa_reason transfer_queued(struct hpa_drive *drive, struct hpa_command *cmd)
{
	if (cmd->io.op == HPA_IO_WRITE && (cmd->tf.device & QUEUED_FUA))
		cmd->io.op = HPA_IO_WRITE_FUA;
	return hpa_transfer_ext(drive, cmd);
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_FPDMA_READ, transfer_queued, HPA_HAS_LBA48, HPA_IO_READ, .queued = true },
	{ ATA_CMD_FPDMA_WRITE, transfer_queued, HPA_HAS_LBA48, HPA_IO_WRITE, .queued = true },
	{ }
};

const struct hpa_rules hpa_port_rules = { 0, ops, announce };

struct hpa_sense hpa_disk_sense(enum hpa_reason reason)
{
	switch (reason) {
	/*
	 * Given only the registers, libata would revalidate the drive, lift a cap that is new
	 * to it, and send the request again.
	 */
	case HPA_PAST_MAX:
	case HPA_ACROSS_WRAP:
	case HPA_NO_SUCH_BLOCK:
	case HPA_READ_ONLY:
	case HPA_DRIVE_LOCKED:
	case HPA_BRIDGE_REFUSES:
		return hpa_sense_of(reason);
	/* On the codes of a sanitize, Linux would wait for minutes, or try again. */
	case HPA_ERASING:
	case HPA_SANITIZE_HAS_FAILED:
		return (struct hpa_sense) { NOT_READY, 0x04 };
	/* libata's error handling is what a real drive would get. */
	default:
		return (struct hpa_sense) {};
	}
}
