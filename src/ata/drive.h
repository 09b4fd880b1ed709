/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An ATA drive with a Host Protected Area and Address Offset, as a value and
 * pure functions of it. Nothing in ata/ does I/O, locks or allocates.
 *
 * A block is the drive's logical block; a sector is 512 bytes. The rule numbers
 * in comments are those of Documentation/drive-behaviour.rst.
 */
#ifndef HPA_ATA_DRIVE_H
#define HPA_ATA_DRIVE_H

#include "ata/profile.h"
#include "ata/taskfile.h"

#define HPA_PASSWORD_OFFSET	2	/* in the 512 bytes of data */
#define HPA_PASSWORD_BYTES	32
#define HPA_UNLOCK_TRIES	5

/* What no command can change */
struct hpa_spec {
	const struct hpa_profile *profile;
	u64 native_blocks;
	unsigned int block_shift;	/* log2 of the sectors in a block */
	bool split_at_wrap;
	bool read_only;
	char model[ATA_ID_PROD_LEN + 1];
	char serial[ATA_ID_SERNO_LEN + 1];
	unsigned int physical_shift;	/* log2 of the blocks in a physical sector */
	unsigned int physical_offset;	/* where in one the medium starts, in blocks */
};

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
	bool write_through;		/* the write cache is off */
	u8 password[HPA_PASSWORD_BYTES];
};

struct hpa_drive {
	struct hpa_spec spec;
	struct hpa_state state;
};

static inline bool hpa_has(const struct hpa_drive *drive, unsigned int features)
{
	return (drive->spec.profile->features & features) == features;
}

static inline u32 hpa_block_bytes(const struct hpa_drive *drive)
{
	return ATA_SECT_SIZE << drive->spec.block_shift;
}

/**
 * hpa_power_on() - set the whole state from what survives power-off
 * @drive: with its spec filled in
 * @nv: from 1 block to the native size
 */
void hpa_power_on(struct hpa_drive *drive, struct hpa_cap nv);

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

/**
 * hpa_physical_offset() - how many blocks into a physical sector the host's block 0 is
 * @drive: the drive
 */
unsigned int hpa_physical_offset(const struct hpa_drive *drive);

/* Changes of mode, which check nothing */
void hpa_switch_offset(struct hpa_drive *drive, bool on);
void hpa_soft_reset(struct hpa_drive *drive);
void hpa_hard_reset(struct hpa_drive *drive);

#endif
