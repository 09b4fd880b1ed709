/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An ATA drive with a Host Protected Area and Address Offset, as a value and
 * pure functions of it. Nothing in ata/ does I/O, locks or allocates.
 *
 * A block is the drive's logical block; a sector is 512 bytes. The rule numbers
 * in comments are those of Documentation/drive-behaviour.rst.
 */
#ifndef HPA_DRIVE_H
#define HPA_DRIVE_H

#include "map.h"

#define HPA_LBA28_MAX		0x0fffffffULL
#define HPA_LBA48_MAX		0xffffffffffffULL
#define HPA_PASSWORD_OFFSET	2	/* in the 512 bytes of data */
#define HPA_PASSWORD_BYTES	32
#define HPA_UNLOCK_TRIES	5

enum hpa_feature {
	HPA_HAS_LBA48		= BIT(0),
	HPA_HAS_SECURITY	= BIT(1),
	HPA_HAS_OFFSET		= BIT(2),
	HPA_HAS_OFFSET_LOOKAHEAD = BIT(3),
};

/**
 * struct hpa_profile - how one model of drive differs from the others
 * @name: the word in the table
 * @features: a mask of &enum hpa_feature
 * @second_nv_set: its answer to a second non-volatile SET MAX
 */
struct hpa_profile {
	const char *name;
	unsigned int features;
	enum hpa_reason second_nv_set;
};

/* The default comes first, and an entry without a name last. */
extern const struct hpa_profile hpa_profiles[];

/* What no command can change */
struct hpa_spec {
	const struct hpa_profile *profile;
	u64 native_blocks;
	unsigned int block_shift;	/* log2 of the sectors in a block */
	bool split_at_wrap;
	bool read_only;
	char model[ATA_ID_PROD_LEN + 1];
	char serial[ATA_ID_SERNO_LEN + 1];
};

enum hpa_width { HPA_WIDTH_NONE, HPA_WIDTH_28, HPA_WIDTH_48 };
enum hpa_security { HPA_INACTIVE, HPA_UNLOCKED, HPA_LOCKED, HPA_FROZEN };

/* A size, and which SET MAX asked for it */
struct hpa_cap {
	u64 blocks;
	enum hpa_width set_by;
};

struct hpa_state {
	struct hpa_cap nv;		/* all that survives power-off */
	struct hpa_cap cur;		/* the size that the host sees */
	enum hpa_width pair;		/* the last command was this READ NATIVE MAX */
	enum hpa_security security;
	u8 unlock_tries;		/* left */
	bool has_password;		/* Frozen can be with or without */
	bool nv_set_used;		/* since the last hard reset */
	bool offset;			/* in offset mode */
	bool revert;			/* a soft reset restores the defaults */
	bool lookahead;			/* as set; see hpa_lookahead() */
	u8 password[HPA_PASSWORD_BYTES];
};

struct hpa_drive {
	struct hpa_spec spec;
	struct hpa_state state;
};

/* The registers that the host writes, and after the command reads back */
struct hpa_taskfile {
	u8 command;
	u8 feature;
	u8 device;
	u16 count;
	u64 lba;	/* bits 27:24 of a 28-bit address may be here, in device, or both */
};

enum hpa_kind {
	HPA_ATA,
	HPA_SOFT_RESET,
	HPA_HARD_RESET,
	HPA_POWER_CYCLE,
	HPA_SCSI,
	HPA_PEEK_IDENTIFY,	/* fill 512 bytes of data, without breaking a pair */
};

enum hpa_direction { HPA_NO_DATA, HPA_TO_HOST, HPA_FROM_HOST };

enum hpa_io_op {
	HPA_IO_NONE,
	HPA_IO_READ,
	HPA_IO_WRITE,
	HPA_IO_WRITE_FUA,
	HPA_IO_VERIFY,
	HPA_IO_FLUSH,
};

/* I/O on the medium. The second extent is empty unless it was split at the wrap point. */
struct hpa_io {
	enum hpa_io_op op;
	struct hpa_extent extents[2];
};

/**
 * struct hpa_command - a command, by whichever route it came, and its result
 * @kind: what to do
 * @tf: the registers, for %HPA_ATA
 * @cdb: the CDB, if it came as one
 * @cdb_bytes: its length
 * @unpaired: behave as if another command had come first
 * @direction: which way @data goes
 * @data: the host's buffer
 * @data_bytes: its length
 * @reason: out: %HPA_OK, or why it failed
 * @done_bytes: out: how much of @data was used
 * @io: out: what the caller has to do to finish it, if it has not failed
 * @is_setting: out: it is a reset, SET MAX or SET FEATURES
 */
struct hpa_command {
	enum hpa_kind kind;
	struct hpa_taskfile tf;
	u8 cdb[16];
	u8 cdb_bytes;
	bool unpaired;
	enum hpa_direction direction;
	u8 *data;
	u32 data_bytes;

	enum hpa_reason reason;
	u32 done_bytes;
	struct hpa_io io;
	bool is_setting;
};

/**
 * hpa_find_profile() - look a profile up
 * @name: its name
 *
 * Return: the profile, or NULL.
 */
const struct hpa_profile *hpa_find_profile(const char *name);

/**
 * hpa_addressable_blocks() - the largest drive that a profile can be
 * @profile: the profile
 */
u64 hpa_addressable_blocks(const struct hpa_profile *profile);

/**
 * hpa_power_on() - set the whole state from what survives power-off
 * @drive: with its spec filled in
 * @nv: from 1 block to the native size
 */
void hpa_power_on(struct hpa_drive *drive, struct hpa_cap nv);

/**
 * hpa_execute() - work out a command's result and the next state
 * @drive: changed in place, so pass a copy if the change may have to be undone
 * @cmd: the command, with its results zeroed
 */
void hpa_execute(struct hpa_drive *drive, struct hpa_command *cmd);

/**
 * hpa_drive_map() - the address map of the drive's state
 * @drive: the drive
 */
struct hpa_map hpa_drive_map(const struct hpa_drive *drive);

/**
 * hpa_lookahead() - whether the drive really reads ahead
 * @drive: the drive
 */
bool hpa_lookahead(const struct hpa_drive *drive);

#endif
