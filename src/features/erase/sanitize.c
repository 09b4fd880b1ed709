// SPDX-License-Identifier: GPL-2.0-only
/* The Sanitize feature set: rules 42 to 44. */

#include "ata/words.h"
#include "features/erase/sanitize.h"
#include "features/identity/announced.h"

#define NO_PROGRESS	0xffff

enum {
	W59_SANITIZE		= BIT(12),
	W59_CRYPTO_SCRAMBLE	= BIT(13),
	W59_OVERWRITE		= BIT(14),
	W59_BLOCK_ERASE		= BIT(15),
	W80_ATA_7_TO_ACS_2	= 0x0380,

	/* In the count of an overwrite */
	PASSES			= 0x0f,		/* 0 means 16 */
	ENDS_WITH_PATTERN	= BIT(6),
	INVERTS			= BIT(7),

	/* In the count that comes back */
	IS_FROZEN		= BIT(13),
	IS_RUNNING		= BIT(14),
	HAS_SUCCEEDED		= BIT(15),
};

static bool offers(const struct hpa_drive *drive, u16 method)
{
	if (method == W59_CRYPTO_SCRAMBLE)
		return hpa_has(drive, HPA_HAS_CRYPTO);
	return hpa_announces(drive, HPA_HAS_SANITIZE, ATA_ID_MULTSECT, method);
}

void hpa_announce_sanitize(const struct hpa_drive *drive, u8 *id)
{
	unsigned int method;

	hpa_add_bits(id, ATA_ID_MAJOR_VER, W80_ATA_7_TO_ACS_2);
	hpa_add_bits(id, ATA_ID_MULTSECT, W59_SANITIZE);
	for (method = W59_CRYPTO_SCRAMBLE; method <= W59_BLOCK_ERASE; method <<= 1)
		hpa_add_bits(id, ATA_ID_MULTSECT, offers(drive, method) ? method : 0);
}

static bool is_frozen(const struct hpa_drive *drive)
{
	return hpa_frozen(&drive->state) & HPA_HAS_SANITIZE;
}

static enum hpa_reason status(struct hpa_sanitize *sanitize, const struct hpa_command *cmd)
{
	if (sanitize->stage != HPA_SANITIZE_FAILED)
		return HPA_OK;
	if (!sanitize->may_clear || !(cmd->tf.count & HPA_SANITIZE_CLEAR))
		return HPA_SANITIZE_HAS_FAILED;
	*sanitize = (struct hpa_sanitize) { HPA_SANITIZE_IDLE };
	return HPA_OK;
}

static enum hpa_reason start(struct hpa_drive *drive, struct hpa_command *cmd, u32 pattern)
{
	struct hpa_sanitize *sanitize = &drive->state.nv.sanitize;
	bool may_clear = cmd->tf.count & HPA_SANITIZE_MAY_CLEAR;

	if (is_frozen(drive))
		return HPA_SANITIZE_FROZEN;
	if (hpa_is_erasing(drive))
		return HPA_ERASING;
	if (drive->state.locked)
		return HPA_DRIVE_LOCKED;
	/* Or a second failure would be a way out of the first */
	if (sanitize->stage == HPA_SANITIZE_FAILED && may_clear && !sanitize->may_clear)
		return HPA_SANITIZE_HAS_FAILED;

	*sanitize = (struct hpa_sanitize) { HPA_SANITIZE_RUNNING, pattern, may_clear };
	drive->progress = 0;
	return HPA_OK;
}

/* A block device keeps no trace of the other passes, so only the last is written. */
static u32 last_pattern(const struct hpa_taskfile *tf)
{
	bool inverted = (tf->count & (INVERTS | ENDS_WITH_PATTERN)) == INVERTS &&
			(tf->count & PASSES) % 2 == 0;

	return inverted ? ~tf->lba : tf->lba;
}

static enum hpa_reason freeze(struct hpa_drive *drive)
{
	enum hpa_reason reason = hpa_why_busy(drive);

	if (!reason)
		drive->state.frozen |= HPA_HAS_SANITIZE;
	return reason;
}

static enum hpa_reason run(struct hpa_drive *drive, struct hpa_command *cmd)
{
	const struct hpa_taskfile *tf = &cmd->tf;

	switch (tf->feature) {
	case HPA_SANITIZE_STATUS:
		return status(&drive->state.nv.sanitize, cmd);
	case HPA_SANITIZE_CRYPTO_SCRAMBLE:
		if (!offers(drive, W59_CRYPTO_SCRAMBLE))
			return HPA_UNSUPPORTED;
		return (u32)tf->lba == HPA_CRYPTO_SCRAMBLE_KEY ? start(drive, cmd, 0) : HPA_BAD_KEY;
	case HPA_SANITIZE_BLOCK_ERASE:
		if (!offers(drive, W59_BLOCK_ERASE))
			return HPA_UNSUPPORTED;
		return (u32)tf->lba == HPA_BLOCK_ERASE_KEY ? start(drive, cmd, 0) : HPA_BAD_KEY;
	case HPA_SANITIZE_OVERWRITE:
		if (!offers(drive, W59_OVERWRITE))
			return HPA_UNSUPPORTED;
		if (tf->lba - (u32)tf->lba != HPA_OVERWRITE_KEY)
			return HPA_BAD_KEY;
		return start(drive, cmd, last_pattern(tf));
	case HPA_SANITIZE_FREEZE:
		return (u32)tf->lba == HPA_FREEZE_KEY ? freeze(drive) : HPA_BAD_KEY;
	default:
		return HPA_UNSUPPORTED;
	}
}

bool hpa_sanitize_only_asks(const struct hpa_command *cmd)
{
	return cmd->tf.feature == HPA_SANITIZE_STATUS && !(cmd->tf.count & HPA_SANITIZE_CLEAR);
}

enum hpa_reason hpa_sanitize(struct hpa_drive *drive, struct hpa_command *cmd)
{
	static const u8 codes[HPA_NR_REASONS] = {
		[HPA_SANITIZE_HAS_FAILED] = 1, [HPA_UNSUPPORTED] = 2, [HPA_SANITIZE_FROZEN] = 3,
	};
	enum hpa_reason reason = run(drive, cmd);
	enum hpa_sanitize_stage stage = drive->state.nv.sanitize.stage;

	cmd->tf.count = (is_frozen(drive) ? IS_FROZEN : 0) |
			(stage == HPA_SANITIZE_RUNNING ? IS_RUNNING : 0) |
			(stage == HPA_SANITIZE_SUCCEEDED ? HAS_SUCCEEDED : 0);
	if (reason)
		cmd->tf.lba = codes[reason];
	else
		cmd->tf.lba = stage == HPA_SANITIZE_RUNNING ? drive->progress : NO_PROGRESS;
	return reason;
}

void hpa_end_sanitize(struct hpa_drive *drive, bool succeeded)
{
	struct hpa_sanitize *sanitize = &drive->state.nv.sanitize;

	*sanitize = (struct hpa_sanitize) {
		.stage = succeeded ? HPA_SANITIZE_SUCCEEDED : HPA_SANITIZE_FAILED,
		.may_clear = !succeeded && sanitize->may_clear,
	};
}
