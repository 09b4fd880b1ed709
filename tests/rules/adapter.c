// SPDX-License-Identifier: GPL-2.0-only
/*
 * The only file here that knows src/. It does the target's part of a command, with I/O that
 * ends at once and moves no data.
 */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/features.h"
#include "features/erase/erase.h"
#include "features/health/medium.h"
#include "features/identity/like.h"
#include "features/quirks/quirks.h"
#include "features/trim/trim.h"
#include "scsi/commands.h"

#include "adapter.h"

struct rules_drive {
	struct hpa_drive ata;
	struct hpa_health health;
	struct hpa_defect defects[16];
	u8 like[ATA_SECT_SIZE];
	struct hpa_scsi_command scsi;	/* the command that is running */
};

/* Bad sectors */

static void mark(struct rules_drive *drive, struct rules_range range, enum hpa_soundness kind)
{
	if (range.sectors)
		hpa_mark_sectors(&drive->health.defects, range.start, range.start + range.sectors,
				 kind);
}

static void set_up_health(struct rules_drive *drive, const struct rules_options *options)
{
	struct hpa_spec *spec = &drive->ata.spec;

	drive->ata.health = &drive->health;
	drive->health.born = ktime_get_seconds();
	drive->health.defects.ranges = drive->defects;
	drive->health.defects.room = ARRAY_SIZE(drive->defects);
	mark(drive, options->bad[0], HPA_BAD);
	mark(drive, options->bad[1], HPA_BAD);
	mark(drive, options->dead, HPA_DEAD);

	if ((spec->features & HPA_HAS_LBA48) &&
	    (spec->like || drive->health.defects.count || (spec->features & HPA_HAS_SMART)))
		spec->features |= HPA_HAS_LOGS;
}

/* Being like a real drive */

static void set_up_like(struct rules_drive *drive, const u16 *words, unsigned int extras)
{
	struct hpa_spec *spec = &drive->ata.spec;
	unsigned int i;

	for (i = 0; i < ATA_ID_WORDS; i++)
		hpa_put_word(drive->like, i, words[i]);
	spec->like = drive->like;
	spec->features = hpa_features_like(spec->like, spec->profile, extras);
	spec->added = spec->features & HPA_FEATURE_SETS & ~hpa_features_in(spec->like);
}

/* Erases */

static enum hpa_reason write_erase(struct rules_drive *drive, struct rules_exchange *exchange)
{
	struct hpa_erase_plan plan = hpa_make_erase_plan(&drive->ata);
	unsigned int count = 0;
	u64 at, sectors;
	bool skips;

	for (at = 0; at < plan.reach && count < ARRAY_SIZE(exchange->lands); at += sectors) {
		sectors = hpa_next_stretch(&plan, at, &skips);
		if (skips)
			continue;
		exchange->lands[count++] = (struct rules_range) { at, sectors };
		hpa_heal(&drive->health, at, at + sectors);
	}
	exchange->pattern = plan.pattern;
	return plan.failure;
}

static enum hpa_reason end_erase(struct rules_drive *drive, bool fails,
				 struct rules_exchange *exchange)
{
	enum hpa_reason failure;

	if (!hpa_is_erasing(&drive->ata))
		return HPA_UNSUPPORTED;
	failure = fails ? HPA_WRITE_FAILED : write_erase(drive, exchange);
	hpa_end_erase(&drive->ata, failure);
	return failure;
}

/* TRIM. The loop over its ranges is the target's, so only the first range counts here. */

static enum hpa_reason plan_trim(struct rules_drive *drive, struct hpa_command *cmd)
{
	struct hpa_map map = hpa_drive_map(&drive->ata);

	return hpa_plan_trim(&map, 0, cmd->data, 0, &cmd->io);
}

/* The core */

static const char *set_up(struct rules_drive *drive, const struct rules_options *options)
{
	unsigned int extras = options->dco_sectors ? HPA_HAS_DCO : 0;
	struct hpa_spec *spec = &drive->ata.spec;
	struct hpa_nv nv = { .overlay_blocks = options->dco_sectors };

	spec->profile = hpa_find_profile(options->profile ?: "generic");
	if (!spec->profile ||
	    (options->features && hpa_parse_extras(options->features, HPA_FEATURE_SETS, &extras)) ||
	    (options->quirks && hpa_parse_extras(options->quirks, HPA_QUIRKS, &extras)))
		return "a name is unknown";

	spec->medium_blocks = options->sectors;
	spec->split_at_wrap = options->split_at_wrap;
	spec->erase_seconds = options->erase_seconds;
	spec->erase_pattern = options->erase_pattern;
	spec->features = hpa_add_extras(spec->profile, extras);
	if (options->like)
		set_up_like(drive, options->like, extras);
	set_up_health(drive, options);

	nv.cap.blocks = options->max_sectors ?: options->dco_sectors ?: options->sectors;
	hpa_power_on(&drive->ata, nv);
	hpa_freeze_at_boot(&drive->ata);
	return hpa_check_extras(spec->features);
}

struct rules_drive *hpa_rules_new_drive(struct kunit *test, const struct rules_options *options)
{
	struct rules_drive *drive = kunit_kzalloc(test, sizeof(*drive), GFP_KERNEL);
	const char *fault = drive ? set_up(drive, options) : "out of memory";

	if (fault)
		KUNIT_FAIL(test, "no drive: %s", fault);
	return fault ? NULL : drive;
}

static struct hpa_command *begin(struct rules_drive *drive, struct rules_exchange *exchange)
{
	static const enum hpa_direction directions[] = {
		[RULES_NO_DATA] = HPA_NO_DATA,
		[RULES_IN] = HPA_TO_HOST,
		[RULES_OUT] = HPA_FROM_HOST,
	};
	struct hpa_command *cmd = &drive->scsi.cmd;

	memset(&drive->scsi, 0, sizeof(drive->scsi));
	cmd->direction = directions[exchange->direction];
	cmd->data = exchange->data;
	cmd->data_bytes = exchange->data_bytes;
	return cmd;
}

static enum hpa_reason do_io(struct rules_drive *drive, struct hpa_command *cmd,
			     struct rules_exchange *exchange)
{
	bool is_trim = cmd->io.op == HPA_IO_TRIM;
	const struct hpa_extent *extent;
	enum hpa_reason reason;
	unsigned int i;

	hpa_wake_for(&drive->ata, cmd->io.op);
	reason = (is_trim ? plan_trim(drive, cmd) : HPA_OK) ?:
		 hpa_use_medium(&drive->ata, cmd, !is_trim);
	if (reason)
		return reason;

	exchange->flushes = cmd->io.op == HPA_IO_FLUSH || cmd->io.op == HPA_IO_WRITE_FUA;
	for (i = 0; i < ARRAY_SIZE(cmd->io.extents); i++) {
		extent = &cmd->io.extents[i];
		exchange->lands[i] = (struct rules_range) { extent->sector, extent->sectors };
		if (cmd->io.heals && extent->sectors)
			hpa_heal(&drive->health, extent->sector, extent->sector + extent->sectors);
	}
	return cmd->io.failure;
}

static void finish(struct rules_drive *drive, struct rules_exchange *exchange)
{
	struct hpa_command *cmd = &drive->scsi.cmd;

	if (!cmd->reason && cmd->io.op) {
		cmd->reason = do_io(drive, cmd, exchange);
		if (hpa_blames_block(cmd->reason))
			cmd->tf = cmd->io.blamed;
	}

	exchange->reason = hpa_reasons[cmd->reason].name;
	exchange->registers = (struct rules_registers) {
		.device = cmd->tf.device,
		.count = cmd->tf.count,
		.lba = cmd->tf.lba,
		.status = hpa_ata_status(cmd->reason),
		.error = hpa_reasons[cmd->reason].ata_error,
	};
}

void hpa_rules_send_taskfile(struct rules_drive *drive, struct rules_exchange *exchange)
{
	const struct rules_registers *sent = &exchange->registers;
	struct hpa_command *cmd = begin(drive, exchange);

	cmd->tf = (struct hpa_taskfile) {
		.command = sent->command,
		.feature = sent->feature,
		.device = sent->device,
		.count = sent->count,
		.lba = sent->lba,
	};
	hpa_execute(&drive->ata, cmd);
	finish(drive, exchange);
}

void hpa_rules_send_cdb(struct rules_drive *drive, const u8 *cdb, struct rules_exchange *exchange)
{
	struct hpa_command *cmd = begin(drive, exchange);
	struct hpa_scsi_command *scsi = &drive->scsi;

	memcpy(scsi->cdb, cdb, sizeof(scsi->cdb));
	scsi->cdb_bytes = sizeof(scsi->cdb);
	cmd->reason = hpa_decode_cdb(scsi);
	if (!cmd->reason && hpa_is_pass_through(cdb))
		hpa_execute(&drive->ata, cmd);
	else if (!cmd->reason)
		cmd->reason = hpa_execute_scsi(&drive->ata, scsi);
	finish(drive, exchange);
	hpa_encode_sense(scsi, exchange->sense);
}

void hpa_rules_cause(struct rules_drive *drive, enum rules_event event,
		     struct rules_exchange *exchange)
{
	static const enum hpa_kind resets[] = {
		[RULES_SOFT_RESET] = HPA_SOFT_RESET,
		[RULES_HARD_RESET] = HPA_HARD_RESET,
		[RULES_POWER_CYCLE] = HPA_POWER_CYCLE,
	};
	struct hpa_command *cmd = begin(drive, exchange);

	if (event < ARRAY_SIZE(resets)) {
		cmd->kind = resets[event];
		hpa_execute(&drive->ata, cmd);
	} else {
		cmd->reason = end_erase(drive, event == RULES_ERASE_FAILS, exchange);
	}
	finish(drive, exchange);
}

/* A kernel's clock cannot be moved, so the drive's own times go back instead. */
void hpa_rules_pass_time(struct rules_drive *drive, u32 seconds)
{
	drive->health.born -= seconds;
	drive->ata.last_used -= seconds;
}

static const char *on_off(bool on)
{
	return on ? "on" : "off";
}

static void print_features(const struct rules_drive *drive, char *to, size_t size)
{
	static const char * const stages[] = { "idle", "succeeded", "running", "failed" };
	const struct hpa_state *state = &drive->ata.state;
	char list[HPA_EXTRAS_BYTES];
	int at = 0;

	at += scnprintf(to + at, size - at, " features=%s",
			hpa_name_extras(drive->ata.spec.features & HPA_FEATURE_SETS, list));
	at += scnprintf(to + at, size - at, " basics=%s",
			hpa_name_extras(drive->ata.spec.features & HPA_BASICS, list));
	at += scnprintf(to + at, size - at, " freezes=%s",
			hpa_name_extras(hpa_frozen(state), list));
	at += scnprintf(to + at, size - at, " password=%s password_tries=%u",
			state->locked ? "locked" : state->nv.user.is_set ? "unlocked" : "none",
			state->password_tries);
	at += scnprintf(to + at, size - at, " sanitize=%s erasing=%s",
			stages[state->nv.sanitize.stage],
			hpa_is_erasing(&drive->ata) ? "yes" : "none");
	scnprintf(to + at, size - at, " bad_sectors=%llu dead_sectors=%llu",
		  hpa_count_defects(&drive->health.defects, 0, U64_MAX, HPA_BAD),
		  hpa_count_defects(&drive->health.defects, 0, U64_MAX, HPA_DEAD));
}

void hpa_rules_print_state(const struct rules_drive *drive, char *to, size_t size)
{
	static const char * const security[] = { "inactive", "unlocked", "locked", "frozen" };
	static const char * const widths[] = { "none", "lba28", "lba48" };
	const struct hpa_state *state = &drive->ata.state;
	int at = 0;

	at += scnprintf(to + at, size - at, " native_sectors=%llu max_sectors=%llu",
			hpa_native_blocks(&drive->ata), state->cur.blocks);
	at += scnprintf(to + at, size - at, " nv_max_sectors=%llu set_by=%s nv_set=%s",
			state->nv.cap.blocks, widths[state->cur.set_by],
			state->nv_set_used ? "used" : "allowed");
	at += scnprintf(to + at, size - at, " security=%s unlock_tries=%u",
			security[state->security], state->unlock_tries);
	at += scnprintf(to + at, size - at, " offset=%s revert=%s lookahead=%s",
			on_off(state->offset), on_off(state->revert),
			on_off(hpa_lookahead(&drive->ata)));
	print_features(drive, to + at, size - at);
}
