// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send every read, write and TRIM to every arrangement of good, bad and dead blocks on a small
 * drive, under each map. An array with a byte for each block says what has to happen.
 */

#include "ata/features.h"
#include "drive.h"
#include "features/erase/erase.h"
#include "features/health/medium.h"
#include "features/trim/trim.h"
#include "kselftest.h"

#define BLOCKS		6
#define ARRANGEMENTS	729	/* 3 to that power */
#define USER_BLOCKS	4

enum view { NORMAL, OFFSET, WHOLE, SPLIT, NR_VIEWS };

struct scene {
	struct hpa_defect ranges[BLOCKS + 2];
	struct hpa_health health;
	struct hpa_drive drive;
	u8 blocks[BLOCKS];	/* enum hpa_soundness */
};

static void set_scene(struct scene *scene, int arrangement, enum view view, unsigned int shift)
{
	struct hpa_drive *drive = &scene->drive;

	memset(scene, 0, sizeof(*scene));
	scene->health.defects = (struct hpa_defects) { scene->ranges, 0, BLOCKS + 2 };
	drive->health = &scene->health;
	drive->spec = (struct hpa_spec) { hpa_profiles, BLOCKS, shift, view == SPLIT };
	drive->spec.features = hpa_add_extras(hpa_profiles, HPA_HAS_SMART | HPA_HAS_TRIM |
					      HPA_HAS_SECURITY | HPA_HAS_LOGS);
	hpa_power_on(drive, (struct hpa_nv) { { USER_BLOCKS } });
	hpa_switch_offset(drive, view != NORMAL);
	if (view >= WHOLE)
		drive->state.cur.blocks = BLOCKS;

	for (u64 i = 0; i < BLOCKS; i++, arrangement /= 3) {
		scene->blocks[i] = arrangement % 3;
		assert(hpa_mark_sectors(&scene->health.defects, i << shift, (i + 1) << shift,
					scene->blocks[i]));
	}
}

/* The list says what the array does, in as few ranges as can be. */
static void check_list(const struct scene *scene)
{
	const struct hpa_defects *defects = &scene->health.defects;
	unsigned int shift = scene->drive.spec.block_shift, runs = 0;

	for (u64 i = 0; i < BLOCKS; i++) {
		for (int kind = HPA_BAD; kind <= HPA_DEAD; kind++)
			assert(hpa_count_defects(defects, i << shift, (i + 1) << shift, kind) ==
			       (u64)(scene->blocks[i] == kind) << shift);
		runs += scene->blocks[i] && (!i || scene->blocks[i] != scene->blocks[i - 1]);
	}
	assert(defects->count == runs);
}

static u8 *block_at(struct scene *scene, u64 lba)
{
	return &scene->blocks[(lba + (scene->drive.state.offset ? USER_BLOCKS : 0)) % BLOCKS];
}

static bool is_in_map(const struct hpa_drive *drive, u64 lba, u32 count)
{
	u64 wrap = BLOCKS - USER_BLOCKS;

	return lba + count <= drive->state.cur.blocks &&
	       (!drive->state.offset || drive->spec.split_at_wrap || lba >= wrap ||
		lba + count <= wrap);
}

static void check_logs(struct hpa_drive *drive, u8 error, u64 lba, bool queued)
{
	u8 page[512];
	struct hpa_command cmd = {
		.tf = { 0x2f, .count = 1, .lba = 0x03 },
		.direction = HPA_TO_HOST, .data = page, .data_bytes = sizeof(page),
	};

	hpa_execute(drive, &cmd);
	assert(!cmd.reason && page[2] == 1 && page[500] == 1);
	assert(page[4 + 90 + 1] == error && page[4 + 90 + 4] == lba);
	cmd.tf.lba = 0x10;
	hpa_execute(drive, &cmd);
	assert(queued ? page[0] == 7 && page[3] == error && page[4] == lba : !page[3]);
}

static void plan(struct scene *scene, struct hpa_command *cmd)
{
	struct hpa_map map = hpa_drive_map(&scene->drive);
	u8 data[512] = {};

	if (cmd->tf.command != 0x06) {
		hpa_execute(&scene->drive, cmd);
		return;
	}
	hpa_put_words(data, 4 * 63, 4, (u64)cmd->tf.count << 48 | cmd->tf.lba);
	cmd->reason = hpa_plan_trim(&map, scene->drive.spec.block_shift, data, 63, &cmd->io);
}

static void send(struct scene *scene, u8 code, u64 lba, u32 count)
{
	bool writes = code == 0x35 || code == 0x61 || code == 0xc5 || code == 0x06 || code == 0x45;
	bool queued = code == 0x60 || code == 0x61, in_part = code != 0x06 && code != 0x45;
	unsigned int shift = scene->drive.spec.block_shift;
	struct hpa_command cmd = {
		.route = queued ? HPA_BY_PORT_QUEUED : HPA_BY_NODE, .tag = 7,
		.tf = { code, code == 0x45 ? 0x55 : 0, ATA_LBA, count, lba },
		.direction = writes ? HPA_FROM_HOST : HPA_TO_HOST, .data_bytes = BLOCKS * 4096,
	};
	u32 good = 0, done;

	plan(scene, &cmd);
	assert(!cmd.reason == is_in_map(&scene->drive, lba, count));
	if (cmd.reason)
		return;
	scene->drive.state.standby = true;
	hpa_wake_for(&scene->drive, cmd.io.op);
	cmd.reason = hpa_use_medium(&scene->drive, &cmd, code != 0x06);
	assert(!scene->drive.state.standby);

	while (good < count && *block_at(scene, lba + good) < (writes ? HPA_DEAD : HPA_BAD))
		good++;
	done = in_part || good == count ? good : 0;
	assert(!cmd.reason == !!done);
	if (done && code != 0x45)
		assert(cmd.io.extents[0].sectors + cmd.io.extents[1].sectors == done << shift);
	if (good < count) {
		assert((cmd.reason ?: cmd.io.failure) ==
		       (writes ? HPA_DEAD_SECTOR : HPA_BAD_SECTOR));
		assert(cmd.io.blamed.lba == lba + good);
		check_logs(&scene->drive, writes ? 0x10 : 0x40, lba + good, queued);
	} else {
		assert(!cmd.io.failure && !scene->health.nr_errors);
	}

	/* Nothing heals before the write has landed. */
	if (code != 0x45)
		check_list(scene);
	for (const struct hpa_extent *e = cmd.io.extents; e < cmd.io.extents + 2; e++)
		if (cmd.io.heals && e->sectors)
			hpa_heal(&scene->health, e->sector, e->sector + e->sectors);

	for (u32 i = 0; writes && i < done; i++)
		*block_at(scene, lba + i) = code == 0x45 ? HPA_BAD : HPA_GOOD;
	check_list(scene);
}

static void walk(enum view view, unsigned int shift)
{
	static const u8 codes[] = { 0x25, 0x35, 0x60, 0x61, 0x40, 0xc4, 0xc5, 0x06, 0x45 };
	struct scene scene;
	size_t steps = 0;

	for (int arrangement = 0; arrangement < ARRANGEMENTS; arrangement++)
		for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
			for (u64 lba = 0; lba <= BLOCKS; lba++)
				for (u32 count = 1; lba + count <= BLOCKS + 1; count++, steps++) {
					set_scene(&scene, arrangement, view, shift);
					send(&scene, codes[i], lba, count);
				}
	ksft_test_result(steps, "view %d, blocks of %d bytes: %zu requests\n", view, 512 << shift,
			 steps);
}

/* An erase writes each block once, in order, but those that it skips, up to the first dead one. */
static bool erases_as_planned(int arrangement, unsigned int quirks)
{
	u64 reach = quirks & HPA_ERASE_FAILS ? BLOCKS / 2 : BLOCKS, at, length, skipped = 0;
	enum hpa_reason failure = quirks & HPA_ERASE_FAILS ? HPA_ERASE_HAS_FAILED : HPA_OK;
	struct hpa_erase_plan plan;
	struct scene scene;
	bool skips;

	set_scene(&scene, arrangement, NORMAL, 3);
	scene.drive.spec.features |= quirks;
	scene.drive.state.erase = HPA_ERASE_NORMAL;
	plan = hpa_make_erase_plan(&scene.drive);
	for (at = 0; at < reach; at++)
		if (scene.blocks[at] == HPA_DEAD) {
			reach = at;
			failure = HPA_DEAD_SECTOR;
		}

	for (at = 0; at < plan.reach; at += length) {
		length = hpa_next_stretch(&plan, at, &skips);
		assert(length && length % 8 == 0 && (!skips || at + length <= USER_BLOCKS * 8));
		skipped += skips;
	}
	return at == reach * 8 && plan.failure == failure &&
	       !skipped == (!reach || !(quirks & HPA_ERASE_SKIPS_SOME));
}

static bool erases_stop_at_dead_blocks(void)
{
	bool passed = true;

	for (int i = 0; i < ARRANGEMENTS; i++)
		passed &= erases_as_planned(i, 0) && erases_as_planned(i, HPA_ERASE_FAILS) &&
			  erases_as_planned(i, HPA_ERASE_SKIPS_SOME);
	return passed;
}

/* A write must be readable afterwards, even if the list has no room to split a range. */
static bool full_list_heals_more_and_marks_nothing(void)
{
	struct hpa_command marking = { .io = { HPA_IO_MARK_BAD, 0, { { 0, 1 } } } };
	struct scene scene;

	/* Good, bad, bad, bad, bad, good */
	set_scene(&scene, 3 + 9 + 27 + 81, NORMAL, 0);
	scene.health.defects.room = 1;
	hpa_heal(&scene.health, 3, 4);
	memcpy(scene.blocks, (u8[]) { 0, 0, 0, 0, HPA_BAD, 0 }, BLOCKS);
	check_list(&scene);
	return hpa_use_medium(&scene.drive, &marking, true) == HPA_TOO_MANY_BAD &&
	       scene.health.defects.count == 1;
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(NR_VIEWS + 2);
	for (int view = 0; view < NR_VIEWS; view++)
		walk(view, view % 2 ? 3 : 0);
	ksft_test_result(erases_stop_at_dead_blocks(), "an erase stops at a dead block\n");
	ksft_test_result(full_list_heals_more_and_marks_nothing(), "a full list loses no write\n");
	ksft_finished();
}
