// SPDX-License-Identifier: GPL-2.0-only
/* Fuzz the SCSI and ATA decoders: a drive takes a run of CDBs, and keeps its invariants. */

#include "ata/words.h"
#include "features/health/medium.h"
#include "features/overlay/overlay.h"
#include "scsi/commands.h"
#include "tests/unit/invariants.h"

/* Help past what chance would never find */
enum form { OVERLAY = BIT(0), CHECKSUM = BIT(1), ENDS_ERASE = BIT(2), ERASE_FAILS = BIT(3) };

struct request {
	u8 cdb[16];
	u8 cdb_bytes, direction, data_sectors, short_by;
	u8 form;		/* enum form */
	u8 flips[36];		/* the start of the data: all that any command looks at */
};

/* I/O lands where a bio would, and moves the bytes that the host is told of. */
static void check_io(const struct hpa_drive *drive, const struct hpa_command *cmd)
{
	u64 native = native_of(drive) << drive->spec.block_shift;
	u64 size = drive->state.cur.blocks << drive->spec.block_shift, sectors = 0;
	u64 shift = expected_sector(drive, 0);

	assert(!is_closed(drive) || cmd->io.op == HPA_IO_FLUSH);
	for (int i = 0; i < 2; i++) {
		struct hpa_extent extent = cmd->io.extents[i];

		if (extent.sectors) {
			assert(extent.sector + extent.sectors <= native);
			assert((extent.sector + native - shift) % native + extent.sectors <= size);
		}
		sectors += extent.sectors;
	}
	if (!hpa_io_is_read_or_write(cmd->io.op))
		return;
	assert(sectors << SECTOR_SHIFT == cmd->done_bytes);
	assert(cmd->direction == (cmd->io.op == HPA_IO_READ ? HPA_TO_HOST : HPA_FROM_HOST));
}

static void fill_data(const struct request *request, u8 *data, u32 bytes)
{
	if (bytes < 512)
		return;
	if (request->form & OVERLAY)
		hpa_fill_overlay(~0U, 0, data);
	for (size_t i = 0; i < sizeof(request->flips); i++)
		data[i] ^= request->flips[i];
	if (request->form & CHECKSUM)
		hpa_put_checksum(data);
}

static void send(struct hpa_drive *drive, const struct request *request)
{
	struct hpa_scsi_command scsi = {
		.cdb_bytes = 16 - request->cdb_bytes % 11,
		.cmd.direction = request->direction % 3,
		.cmd.data_bytes = MAX(request->data_sectors * 512 - request->short_by % 2, 0),
	};
	struct hpa_command *cmd = &scsi.cmd;
	struct hpa_drive before = *drive;
	u8 sense[HPA_SENSE_BYTES];

	memcpy(scsi.cdb, request->cdb, scsi.cdb_bytes);
	cmd->data = calloc(1, cmd->data_bytes);
	fill_data(request, cmd->data, cmd->data_bytes);
	cmd->reason = hpa_decode_cdb(&scsi);
	if (!cmd->reason && hpa_is_pass_through(scsi.cdb))
		hpa_execute(drive, cmd);
	else if (!cmd->reason)
		cmd->reason = hpa_execute_scsi(drive, &scsi);

	check_step(&before, cmd, drive);
	if (!hpa_is_pass_through(scsi.cdb))
		assert(!memcmp(&before, drive, sizeof(before)));
	if (!cmd->reason && cmd->io.op)
		cmd->reason = hpa_use_medium(drive, cmd, true);
	if (!cmd->reason && cmd->io.op)
		check_io(drive, cmd);
	assert(hpa_encode_sense(&scsi, sense) || !cmd->reason);
	free(cmd->data);
	if ((request->form & ENDS_ERASE) && is_erasing(drive))
		end_erase(drive, request->form & ERASE_FAILS ? HPA_DEAD_SECTOR : HPA_OK);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct hpa_defect ranges[4] = { { 8, false, 64 }, { 64, true, 72 } };
	struct hpa_health health = { { ranges, 2, ARRAY_SIZE(ranges) } };
	struct hpa_drive drive = { .health = &health };

	if (size < 4)
		return 0;
	drive.spec = (struct hpa_spec) {
		&hpa_profiles[data[0] % 6], 2016, data[1] & 3, data[1] & 4,
	};
	drive.spec.features = hpa_add_extras(drive.spec.profile,
					     (data[2] & 0x0f) << 8 | (data[2] & 0xf0) << 12 |
					     (data[3] & 0x07) << 12 | (data[3] & 0x38) << 17 |
					     (data[3] & 0x40 ? HPA_HAS_LOGS : 0));
	if (hpa_check_extras(drive.spec.features))
		return 0;
	boot(&drive, (struct hpa_nv) { { (data[1] & 40) == 32 ? 2016 : 2000 } });
	if (data[1] & 8 && has(&drive, HPA_HAS_OFFSET)) {
		drive.state.offset = true;
		drive.state.cur.blocks = data[1] & 16 ? 2016 : 16;
	}

	for (size_t at = 4; at + sizeof(struct request) <= size; at += sizeof(struct request))
		send(&drive, (const void *)(data + at));
	check_state(&drive);
	return 0;
}
