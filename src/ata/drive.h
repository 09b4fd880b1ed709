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

#include "ata/nv.h"
#include "ata/taskfile.h"
#include "ata/words.h"

#define HPA_PASSWORD_OFFSET	2	/* in the 512 bytes of data */
#define HPA_PASSWORD_BYTES	32
#define HPA_UNLOCK_TRIES	5

/* What no command can change */
struct hpa_spec {
	const struct hpa_profile *profile;
	u64 medium_blocks;		/* the table's length */
	unsigned int block_shift;	/* log2 of the sectors in a block */
	bool split_at_wrap;
	bool read_only;
	char model[ATA_ID_PROD_LEN + 1];
	char serial[ATA_ID_SERNO_LEN + 1];
	unsigned int physical_shift;	/* log2 of the blocks in a physical sector */
	unsigned int physical_offset;	/* where in one the medium starts, in blocks */
	unsigned int features;		/* all that it has, quirks too: enum hpa_feature */
	char firmware[ATA_ID_FW_REV_LEN + 1];
	u64 wwn;			/* the world wide name, or 0 */
	const u8 *like;			/* a real drive's IDENTIFY data, or NULL */
	unsigned int added;		/* the feature sets that it has, and that one lacks */
	u32 erase_seconds;		/* the least that an erase takes */
	u32 erase_pattern;		/* what an enhanced erase leaves */
};

/* Of the cap: the SET MAX security extension, or a freeze of the Accessible Max Address */
enum hpa_security { HPA_INACTIVE, HPA_UNLOCKED, HPA_LOCKED, HPA_FROZEN };

enum hpa_erase { HPA_ERASE_NONE, HPA_ERASE_NORMAL, HPA_ERASE_ENHANCED };

struct hpa_state {
	struct hpa_nv nv;
	struct hpa_cap cur;		/* the size that the host sees */
	enum hpa_pair pair;		/* what the last command has prepared for */
	enum hpa_security security;
	enum hpa_erase erase;		/* the SECURITY ERASE UNIT that is under way */
	unsigned int frozen;		/* which of the DCO, Security and Sanitize sets are */
	unsigned int boot_frozen;	/* and which are by the quirk; see hpa_frozen() */
	u8 unlock_tries;		/* left, for SET MAX UNLOCK */
	u8 password_tries;		/* left, for the Security feature set */
	bool locked;			/* by that feature set */
	bool has_password;		/* for SET MAX; Frozen can be with or without */
	bool nv_set_used;		/* since the last hard reset */
	bool extra_block;		/* the max is the one past the end that a quirk offers */
	bool offset;			/* in offset mode */
	bool revert;			/* a soft reset restores the defaults */
	bool lookahead;			/* as set; see hpa_lookahead() */
	bool write_through;		/* the write cache is off */
	bool standby;			/* by a command; the timer is looked at when asked */
	u8 standby_timer;		/* as the command gave it */
	u8 multiple_blocks;		/* as set, or 0 */
	bool multiple_off;
	u8 password[HPA_PASSWORD_BYTES];	/* for SET MAX */
};

struct hpa_drive {
	struct hpa_spec spec;
	struct hpa_state state;
	u16 progress;			/* of an erase, in 65536ths; its writer sets this */
	u32 power_cycles;
	u32 last_used;			/* by ktime_get_seconds(); see hpa_wake() */
	struct hpa_health *health;	/* that part's; shared by all copies of the drive */
};

static inline bool hpa_has(const struct hpa_drive *drive, unsigned int features)
{
	return (drive->spec.features & features) == features;
}

/* The feature sets that are frozen, for either reason */
static inline unsigned int hpa_frozen(const struct hpa_state *state)
{
	return state->frozen | state->boot_frozen;
}

/* The size without a protected area, which an overlay lowers */
static inline u64 hpa_native_blocks(const struct hpa_drive *drive)
{
	return drive->state.nv.overlay_blocks ?: drive->spec.medium_blocks;
}

/* That, and the size now, as the drive tells them (rule 48) */
static inline u64 hpa_claimed_native_blocks(const struct hpa_drive *drive)
{
	return hpa_native_blocks(drive) + hpa_has(drive, HPA_NATIVE_MAX_IS_COUNT);
}

static inline u64 hpa_claimed_blocks(const struct hpa_drive *drive)
{
	return drive->state.extra_block ? hpa_claimed_native_blocks(drive) :
					  drive->state.cur.blocks;
}

static inline bool hpa_is_erasing(const struct hpa_drive *drive)
{
	return drive->state.erase || drive->state.nv.sanitize.stage == HPA_SANITIZE_RUNNING;
}

static inline u32 hpa_block_bytes(const struct hpa_drive *drive)
{
	return ATA_SECT_SIZE << drive->spec.block_shift;
}

/**
 * hpa_power_on() - set the whole state from what survives power-off
 * @drive: with its spec filled in
 * @nv: with a cap from 1 block to the native size
 */
void hpa_power_on(struct hpa_drive *drive, struct hpa_nv nv);

/**
 * hpa_why_busy() - %HPA_OK, or the erase that has the medium
 * @drive: the drive
 */
enum hpa_reason hpa_why_busy(const struct hpa_drive *drive);

/**
 * hpa_why_closed() - %HPA_OK, or why the host can reach no block: that, or a lock
 * @drive: the drive
 */
enum hpa_reason hpa_why_closed(const struct hpa_drive *drive);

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
