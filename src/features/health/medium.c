// SPDX-License-Identifier: GPL-2.0-only
/* Bad and dead sectors (rules 55 to 57). */

#include "ata/commands.h"
#include "features/health/logs.h"
#include "features/health/medium.h"

/* The feature register of WRITE UNCORRECTABLE EXT */
enum { PSEUDO = 0x55, FLAGGED = 0xaa };

enum hpa_reason hpa_write_uncorrectable(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u8 feature = cmd->tf.feature;

	if (feature != PSEUDO && feature != FLAGGED)
		return HPA_UNSUPPORTED;
	return hpa_transfer_ext(drive, cmd);
}

/* The registers of an ATA command for I/O that came as a bio or a SCSI command */
static struct hpa_taskfile registers_for(const struct hpa_drive *drive, const struct hpa_io *io)
{
	static const u8 codes[2][2] = {
		{ ATA_CMD_READ, ATA_CMD_WRITE }, { ATA_CMD_READ_EXT, ATA_CMD_WRITE_EXT },
	};
	unsigned int shift = drive->spec.block_shift;

	return (struct hpa_taskfile) {
		.command = codes[hpa_has(drive, HPA_HAS_LBA48)][hpa_io_writes(io->op)],
		.device = ATA_LBA,
		.count = hpa_io_sectors(io) >> shift,
		.lba = io->host_sector >> shift,
	};
}

void hpa_heal(struct hpa_health *health, u64 start, u64 end)
{
	struct hpa_defects *defects = &health->defects;
	u64 sectors = hpa_count_defects(defects, start, end, HPA_BAD);

	health->healed_sectors += sectors;
	if (!sectors || hpa_mark_sectors(defects, start, end, HPA_GOOD))
		return;

	/* There is no room to split the range, and what was written must be readable. */
	start = defects->ranges[hpa_defect_from(defects->ranges, defects->count, start)].start;
	hpa_mark_sectors(defects, start, end, HPA_GOOD);
}

/* How many sectors come before the first that is @least or worse */
static u32 count_usable(const struct hpa_defects *defects, const struct hpa_io *io,
			enum hpa_soundness least)
{
	const struct hpa_extent *extent;
	u32 sectors = 0;

	for (extent = io->extents; extent < io->extents + 2 && extent->sectors; extent++) {
		u64 end = extent->sector + extent->sectors;
		u64 first = hpa_first_defect(defects, extent->sector, end, least);

		sectors += first - extent->sector;
		if (first < end)
			break;
	}
	return sectors;
}

/* In the form in which a read or write has given its own */
static void put_address(struct hpa_taskfile *tf, bool is_narrow, u64 lba)
{
	u32 narrow = lba, track = narrow / HPA_TRACK_BLOCKS;
	struct hpa_chs chs = {
		track / HPA_HEADS, track % HPA_HEADS, narrow % HPA_TRACK_BLOCKS + 1,
	};

	if (!is_narrow)
		tf->lba = lba;
	else if (tf->device & ATA_LBA)
		hpa_put_lba28(tf, min_t(u64, lba, HPA_LBA28_MAX));
	else
		hpa_put_lba28(tf, hpa_pack_chs(chs));
}

static void fail_after(struct hpa_drive *drive, struct hpa_command *cmd, u32 sectors)
{
	struct hpa_io *io = &cmd->io;
	u64 lba = (io->host_sector + sectors) >> drive->spec.block_shift;

	if (!cmd->tf.command)
		cmd->tf = registers_for(drive, io);
	io->failure = hpa_io_writes(io->op) ? HPA_DEAD_SECTOR : HPA_BAD_SECTOR;
	io->blamed = cmd->tf;
	put_address(&io->blamed, io->is_narrow, lba);
	hpa_log_error(drive, cmd, io->failure, lba);

	io->extents[0].sectors = min_t(u32, io->extents[0].sectors, sectors);
	io->extents[1].sectors = sectors - io->extents[0].sectors;
	cmd->done_bytes = min_t(u32, cmd->done_bytes, sectors << SECTOR_SHIFT);
}

static enum hpa_reason mark_bad(struct hpa_defects *defects, struct hpa_io *io)
{
	const struct hpa_extent *extent;

	if (defects->count + 1 + !!io->extents[1].sectors > defects->room)
		return HPA_TOO_MANY_BAD;
	for (extent = io->extents; extent < io->extents + 2 && extent->sectors; extent++)
		hpa_mark_sectors(defects, extent->sector, extent->sector + extent->sectors,
				 HPA_BAD);

	/* The data stays where it is, and the command ends as a flush does. */
	*io = (struct hpa_io) { HPA_IO_FLUSH };
	return HPA_OK;
}

enum hpa_reason hpa_use_medium(struct hpa_drive *drive, struct hpa_command *cmd, bool in_part)
{
	struct hpa_defects *defects = &drive->health->defects;
	struct hpa_io *io = &cmd->io;
	bool writes = hpa_io_writes(io->op);
	u32 usable;

	usable = count_usable(defects, io, writes ? HPA_DEAD : HPA_BAD);
	if (usable < hpa_io_sectors(io)) {
		fail_after(drive, cmd, usable);
		if (!usable || !in_part || io->op == HPA_IO_MARK_BAD)
			return io->failure;
	}

	if (io->op == HPA_IO_MARK_BAD)
		return mark_bad(defects, io);
	io->heals = writes && count_usable(defects, io, HPA_BAD) < usable;
	return HPA_OK;
}
