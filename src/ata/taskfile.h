/* SPDX-License-Identifier: GPL-2.0-only */
/* A command, and how addresses and data are passed with it. */
#ifndef HPA_ATA_TASKFILE_H
#define HPA_ATA_TASKFILE_H

#include "dm-hpa-offset.h"

/* Rule 8 */
#define HPA_HEADS		16
#define HPA_TRACK_BLOCKS	63
#define HPA_CYLINDER_BLOCKS	(HPA_HEADS * HPA_TRACK_BLOCKS)
#define HPA_MAX_CYLINDERS	16383

/* The registers that the host writes, and after the command reads back */
struct hpa_taskfile {
	u8 command;
	u16 feature;	/* a 28-bit command ignores the high byte */
	u8 device;
	u16 count;
	u64 lba;	/* bits 27:24 of a 28-bit address may be here, in device, or both */
};

enum hpa_kind {
	HPA_ATA,
	HPA_SOFT_RESET,
	HPA_HARD_RESET,
	HPA_POWER_CYCLE,
};

/* What carried a command. On the SATA port the drive has the words and commands of one. */
enum hpa_route { HPA_BY_NODE, HPA_BY_PORT, HPA_BY_PORT_QUEUED };

/* The first of two commands that nothing may come between */
enum hpa_pair { HPA_PAIR_NONE, HPA_PAIR_28, HPA_PAIR_48, HPA_PAIR_ERASE };

enum hpa_direction { HPA_NO_DATA, HPA_TO_HOST, HPA_FROM_HOST };

enum hpa_io_op {
	HPA_IO_NONE,
	HPA_IO_READ,
	HPA_IO_WRITE,
	HPA_IO_WRITE_FUA,
	HPA_IO_VERIFY,
	HPA_IO_FLUSH,
	HPA_IO_TRIM,		/* the ranges are in its data */
	HPA_IO_MARK_BAD,	/* make sectors bad */
};

static inline bool hpa_io_is_read_or_write(enum hpa_io_op op)
{
	return op == HPA_IO_READ || op == HPA_IO_WRITE || op == HPA_IO_WRITE_FUA;
}

/* Whether the I/O itself uses the host's buffer */
static inline bool hpa_io_moves_data(enum hpa_io_op op)
{
	return hpa_io_is_read_or_write(op) || op == HPA_IO_TRIM;
}

static inline bool hpa_io_writes(enum hpa_io_op op)
{
	return op == HPA_IO_WRITE || op == HPA_IO_WRITE_FUA || op >= HPA_IO_TRIM;
}

/**
 * struct hpa_io - I/O on the medium
 * @op: what to do
 * @host_sector: where the host takes it to start
 * @extents: where it lands; the second is empty unless it was split at the wrap point
 * @is_narrow: the command has a 28-bit address
 * @heals: it writes bad sectors, which become good once it has landed
 * @failure: the command's result if the I/O succeeds; a bad sector has cut it short
 * @blamed: the registers after that failure, with the address of that sector
 */
struct hpa_io {
	enum hpa_io_op op;
	u64 host_sector;
	struct hpa_extent extents[2];
	bool is_narrow, heals;
	enum hpa_reason failure;
	struct hpa_taskfile blamed;
};

static inline u32 hpa_io_sectors(const struct hpa_io *io)
{
	return io->extents[0].sectors + io->extents[1].sectors;
}

/**
 * struct hpa_command - a command, by whichever route it came, and its result
 * @kind: what to do
 * @route: how it came
 * @tf: the registers, for %HPA_ATA; a queued command has its length in the count
 * @tag: of a queued command
 * @pair: what the command before has prepared for. Only the port sets it, and gets
 *	the next value back: it has a pair of its own (rule 27).
 * @unpaired: behave as if another command had come first
 * @direction: which way @data goes
 * @data: the host's buffer, unless the command reads or writes the medium
 * @data_bytes: its length in either case
 * @reason: out: %HPA_OK, or why it failed
 * @done_bytes: out: how much of @data was used
 * @io: out: what the caller has to do to finish it, if it has not failed
 * @is_setting: out: it is of a kind that can change the state
 * @is_enhanced: out: it is an ERASE UNIT that has started an enhanced erase
 */
struct hpa_command {
	enum hpa_kind kind;
	enum hpa_route route;
	struct hpa_taskfile tf;
	u8 tag;
	enum hpa_pair pair;
	bool unpaired;
	enum hpa_direction direction;
	u8 *data;
	u32 data_bytes;

	enum hpa_reason reason;
	u32 done_bytes;
	struct hpa_io io;
	bool is_setting;
	bool is_enhanced;
};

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

#endif
