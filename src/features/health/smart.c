// SPDX-License-Identifier: GPL-2.0-only
/* SMART (rules 58 and 59). */

#include "ata/commands.h"
#include "ata/execute.h"
#include "ata/words.h"
#include "features/health/logs.h"
#include "features/health/medium.h"
#include "features/health/smart.h"
#include "features/identity/announced.h"

#define KEY_MASK	0xffff00
#define FAILING_KEY	0x2cf400	/* what RETURN STATUS answers in place of the key */
#define SPARE_BLOCKS	2000
#define CELSIUS		30

#define REVISION	0x10
#define ENTRY_BYTES	12
#define BEST		100
#define WORST		1

/* The feature register */
enum {
	READ_DATA = 0xd0, READ_THRESHOLDS, AUTOSAVE, SAVE, RUN_TEST, READ_LOG,
	ENABLE = 0xd8, DISABLE, RETURN_STATUS,
};

/* The low byte of the address, for RUN_TEST; and how a test ends */
enum { COLLECT, SHORT_TEST, LONG_TEST, ABORT_TEST = 0x7f, CAPTIVE = 0x80 };
enum { PASSED = 0x00, READ_FAILED = 0x79 };

enum {
	W82_SMART		= BIT(0),	/* enabled in word 85 */
	W84_LOG_AND_TESTS	= 0x0003,	/* and in word 87 */
	W86_HAS_119		= BIT(15),
	W119_UNCORRECTABLE	= BIT(2),	/* and in word 120 */
};

static void announce_smart(const struct hpa_drive *drive, u8 *id)
{
	hpa_add_bits(id, ATA_ID_COMMAND_SET_1, W82_SMART);
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_1, drive->health->smart_off ? 0 : W82_SMART);
	hpa_add_bits(id, ATA_ID_CFSSE, W84_LOG_AND_TESTS);
	hpa_add_bits(id, ATA_ID_CSF_DEFAULT, W84_LOG_AND_TESTS);
	if (!hpa_announces(drive, HPA_HAS_SMART, ATA_ID_COMMAND_SET_3, W119_UNCORRECTABLE))
		return;
	hpa_add_bits(id, ATA_ID_CFS_ENABLE_2, W86_HAS_119);
	hpa_add_bits(id, ATA_ID_COMMAND_SET_3, HPA_WORD_VALID | W119_UNCORRECTABLE);
	hpa_add_bits(id, ATA_ID_COMMAND_SET_4, HPA_WORD_VALID | W119_UNCORRECTABLE);
}

static u64 blocks_that_are(const struct hpa_drive *drive, enum hpa_soundness kind)
{
	return hpa_count_defects(&drive->health->defects, 0, U64_MAX, kind) >>
	       drive->spec.block_shift;
}

static u64 healed_blocks(const struct hpa_drive *drive)
{
	return drive->health->healed_sectors >> drive->spec.block_shift;
}

static u64 unreadable_blocks(const struct hpa_drive *drive)
{
	return blocks_that_are(drive, HPA_BAD) + blocks_that_are(drive, HPA_DEAD);
}

static u64 hours(const struct hpa_drive *drive)
{
	return hpa_hours(hpa_age(drive->health));
}

static u64 power_ons(const struct hpa_drive *drive)
{
	return drive->power_cycles + 1;
}

static u64 temperature(const struct hpa_drive *drive)
{
	return CELSIUS;
}

/* A sector that cannot be written is one for which no spare is left. */
static u8 spares_left(const struct hpa_drive *drive)
{
	u32 used = min_t(u64, healed_blocks(drive) + unreadable_blocks(drive), SPARE_BLOCKS);

	if (blocks_that_are(drive, HPA_DEAD))
		return WORST;
	return BEST - (BEST - WORST) * used / SPARE_BLOCKS;
}

/* The numbers and flags are those of the Hitachi 5K320. */
static const struct smart_attr {
	u8 id;
	u16 flags;
	u64 (*raw)(const struct hpa_drive *drive);
	u8 (*value)(const struct hpa_drive *drive);	/* or NULL for the best */
	u8 threshold;
} attributes[] = {
	{ 5,	0x33,	healed_blocks, spares_left, 5 },
	{ 9,	0x12,	hours },
	{ 12,	0x32,	power_ons },
	{ 194,	0x02,	temperature },
	{ 197,	0x22,	unreadable_blocks },
	{ 198,	0x08,	unreadable_blocks },
};

static u8 value_of(const struct hpa_drive *drive, const struct smart_attr *attribute)
{
	return attribute->value ? attribute->value(drive) : BEST;
}

static void put_abilities(const struct hpa_health *health, u8 *page)
{
	enum { LAST_TEST = 363, CAN_RUN = 367, SAVES = 368, HAS_LOG = 370, MINUTES = 372 };
	u32 tests = health->nr_self_tests;

	if (tests)
		page[LAST_TEST] = health->self_tests[(tests - 1) % HPA_LOGGED_SELF_TESTS].status;
	page[CAN_RUN] = 0x11;		/* a collection, and the two self-tests */
	page[SAVES] = 0x03;
	page[HAS_LOG] = 0x01;
	page[MINUTES] = 1;		/* for the short test, and then the long one */
	page[MINUTES + 1] = 1;
}

static enum hpa_reason send_attributes(const struct hpa_drive *drive, struct hpa_command *cmd,
				       bool thresholds)
{
	const struct smart_attr *attribute;
	u8 *entry;

	if (!hpa_transfers(cmd, HPA_TO_HOST, ATA_SECT_SIZE))
		return HPA_BAD_TRANSFER;
	memset(cmd->data, 0, ATA_SECT_SIZE);
	hpa_put_word(cmd->data, 0, REVISION);

	for (attribute = attributes; attribute < attributes + ARRAY_SIZE(attributes); attribute++) {
		entry = cmd->data + 2 + ENTRY_BYTES * (attribute - attributes);
		entry[0] = attribute->id;
		entry[1] = thresholds ? attribute->threshold : attribute->flags;
		if (thresholds)
			continue;
		memset(entry + 3, value_of(drive, attribute), 2);	/* now, and at its worst */
		hpa_put_words(entry + 5, 0, 3, attribute->raw(drive));
	}
	if (!thresholds)
		put_abilities(drive->health, cmd->data);
	cmd->data[ATA_SECT_SIZE - 1] = hpa_checksum(cmd->data);
	return HPA_OK;
}

static enum hpa_reason return_status(const struct hpa_drive *drive, struct hpa_command *cmd)
{
	const struct smart_attr *attribute;

	for (attribute = attributes; attribute < attributes + ARRAY_SIZE(attributes); attribute++)
		if (value_of(drive, attribute) <= attribute->threshold)
			cmd->tf.lba = FAILING_KEY;
	return HPA_OK;
}

static enum hpa_reason run_test(struct hpa_drive *drive, struct hpa_command *cmd, u8 kind)
{
	u64 end = hpa_native_blocks(drive) << drive->spec.block_shift;
	struct hpa_health *health = drive->health;
	u64 first = hpa_first_defect(&health->defects, 0, end, HPA_BAD);
	enum hpa_reason busy = hpa_why_busy(drive);

	if (kind == COLLECT || kind == ABORT_TEST)
		return HPA_OK;
	if ((kind & ~CAPTIVE) != SHORT_TEST && (kind & ~CAPTIVE) != LONG_TEST)
		return HPA_UNSUPPORTED;
	if (busy)
		return busy;

	health->self_tests[health->nr_self_tests++ % HPA_LOGGED_SELF_TESTS] =
		(struct hpa_self_test) {
			.lba = first < end ? first >> drive->spec.block_shift : 0,
			.age = hpa_age(health),
			.kind = kind,
			.status = first < end ? READ_FAILED : PASSED,
		};
	if (first < end && (kind & CAPTIVE)) {
		cmd->tf.lba = FAILING_KEY;
		return HPA_SELF_TEST_FAILED;
	}
	hpa_wake(drive);
	return HPA_OK;
}

static enum hpa_reason smart(struct hpa_drive *drive, struct hpa_command *cmd)
{
	u8 feature = cmd->tf.feature, low = cmd->tf.lba;

	if ((cmd->tf.lba & KEY_MASK) != HPA_SMART_KEY)
		return HPA_BAD_KEY;
	if (drive->health->smart_off && feature != ENABLE)
		return HPA_SMART_OFF;

	switch (feature) {
	case READ_DATA:
	case READ_THRESHOLDS:
		return send_attributes(drive, cmd, feature == READ_THRESHOLDS);
	case AUTOSAVE:
	case SAVE:
		return HPA_OK;
	case RUN_TEST:
		return run_test(drive, cmd, low);
	case READ_LOG:
		return hpa_send_log(drive, cmd, HPA_SMART_LOG, low);
	case ENABLE:
	case DISABLE:
		drive->health->smart_off = feature == DISABLE;
		return HPA_OK;
	case RETURN_STATUS:
		return return_status(drive, cmd);
	default:
		return HPA_UNSUPPORTED;
	}
}

static void announce(const struct hpa_drive *drive, u8 *id, enum hpa_route route)
{
	if (hpa_has(drive, HPA_HAS_SMART))
		announce_smart(drive, id);
	if (hpa_has(drive, HPA_HAS_LOGS))
		hpa_announce_logs(drive, id);
}

static void log_failure(const struct hpa_drive *drive, const struct hpa_command *cmd)
{
	hpa_log_error(drive, cmd, cmd->reason, cmd->tf.lba);
}

static const struct hpa_op ops[] = {
	{ ATA_CMD_READ_LOG_EXT, hpa_read_log },
	{ ATA_CMD_SMART, smart, HPA_HAS_SMART },
	{ ATA_CMD_WRITE_UNCORR_EXT, hpa_write_uncorrectable, HPA_HAS_SMART, HPA_IO_MARK_BAD },
	{ }
};

const struct hpa_rules hpa_health_rules = { HPA_HAS_SMART, ops, announce, log_failure };
