// SPDX-License-Identifier: GPL-2.0-only
/* Send every command to every reachable state of a drive, in each profile. */

#include <search.h>

#include "ata/record.h"
#include "features/identity/like.h"
#include "features/overlay/overlay.h"
#include "invariants.h"
#include "kselftest.h"

#define MAX_COMMANDS	1024
#define MAX_STATES	500000

#define ERASES		(HPA_HAS_SECURITY | HPA_HAS_SANITIZE)

/* A model with extras is of the first profile, and leaves out the settings that they ignore. */
static const struct model {
	const char *name;
	u64 blocks;
	unsigned int block_shift;
	bool split_at_wrap;
	bool with_security;	/* of SET MAX; its states multiply all the others */
	u64 addresses[5];
	unsigned int extras;
	bool with_modes;	/* power modes and MULTIPLE, which multiply the others too */
	bool is_like;		/* the made-up drive, which brings its own feature sets */
} models[] = {
	{ "4 blocks", 4, 0, false, true, { 0, 1, 2, 3, 4 } },
	{ "3 cylinders", 3 * 1008, 3, true, false, { 0, 1 << 8, 2 << 8, 3 << 8, 3 * 1008 - 1 } },
	{ "2^33 blocks", 1ULL << 33, 0, false, false,
	  { 0, HPA_LBA28_MAX - 1, HPA_LBA28_MAX, (1ULL << 33) - 1, 1ULL << 33 } },
	{ "dco", 4, 0, false, true, { 0, 1, 2, 3, 4 }, HPA_HAS_DCO },
	{ "dco on 2^32 blocks", 1ULL << 32, 3, true, false,
	  { HPA_LBA28_MAX - 1, HPA_LBA28_MAX, 2930277167, (1ULL << 32) - 1, 1ULL << 32 },
	  HPA_HAS_DCO },
	{ "dco and security", 3, 0, false, false, { 0, 1, 2 }, HPA_HAS_DCO | HPA_HAS_SECURITY },
	{ "dco and sanitize", 3, 0, false, false, { 0, 1, 2 }, HPA_HAS_DCO | HPA_HAS_SANITIZE },
	{ "amac, security and sanitize", 2, 0, false, false, { 0, 1, 2 }, HPA_HAS_AMAC | ERASES },
	{ "native-max-is-count", 3, 0, false, false, { 0, 1, 2, 3, 4 },
	  HPA_HAS_DCO | HPA_NATIVE_MAX_IS_COUNT },
	{ "amac and native-max-is-count", 3, 0, false, false, { 0, 1, 2, 3, 4 },
	  HPA_HAS_AMAC | HPA_NATIVE_MAX_IS_COUNT },
	{ "erase-skips-hidden", 2, 0, false, false, { 0, 1 },
	  HPA_HAS_SANITIZE | HPA_ERASE_SKIPS_HIDDEN },
	{ "native-max-aborts and erase-does-nothing", 2, 0, false, false, { 0, 1 },
	  HPA_HAS_SECURITY | HPA_NATIVE_MAX_ABORTS | HPA_ERASE_DOES_NOTHING },
	{ "power modes, multiple, smart and trim", 2, 0, false, false, { 0, 1 },
	  HPA_HAS_SMART | HPA_HAS_TRIM | HPA_SECOND_SET_IDNF, true },
	{ "amac, crypto and power modes", 2, 0, false, false, { 0, 1 },
	  HPA_HAS_AMAC | HPA_HAS_SANITIZE | HPA_HAS_CRYPTO, true },
	{ "empty-master-password", 2, 0, false, false, { 1, 1, 1, 1, 1 },
	  HPA_HAS_AMAC | HPA_HAS_SECURITY | HPA_EMPTY_MASTER_PASSWORD },
	{ "like a drive without SET MAX, and frozen-at-boot", 2, 0, false, false, { 0, 1 },
	  HPA_HAS_DCO | ERASES | HPA_FROZEN_AT_BOOT, .is_like = true },
};

static struct hpa_command commands[MAX_COMMANDS];
static struct hpa_state states[MAX_STATES];
static size_t nr_commands, nr_states;
static void *seen;

static struct hpa_command *add_ata(u8 command, u8 feature, u16 count, u64 lba, u8 device)
{
	assert(nr_commands < MAX_COMMANDS);
	commands[nr_commands] = (struct hpa_command) {
		.tf = { command, feature, device, count, lba },
	};
	return &commands[nr_commands++];
}

/* Return its zeroed sector. */
static u8 *add_with_data(u8 command, u8 feature, enum hpa_direction direction)
{
	static u8 sectors[MAX_COMMANDS][512];
	struct hpa_command *cmd = add_ata(command, feature, 0, 0, ATA_LBA);

	cmd->direction = direction;
	cmd->data = memset(sectors[cmd - commands], 0, 512);
	cmd->data_bytes = 512;
	return cmd->data;
}

static void add_set_max_security(void)
{
	for (u8 feature = 1; feature <= 5; feature++)
		for (int i = 0; i < 4; i++) {
			add_with_data(0xf9, feature, HPA_FROM_HOST)[i & 2 ? 33 : 2] = 1;
			commands[nr_commands - 1].unpaired = i & 1;
		}
}

static void add_overlay(const struct model *model)
{
	add_ata(0xb1, 0xc0, 0, 0, 0);
	add_ata(0xb1, 0xc1, 0, 0, 0);
	add_with_data(0xb1, 0xc2, HPA_TO_HOST);
	add_with_data(0xb1, 0xc3, HPA_FROM_HOST);
	for (size_t i = 0; i < ARRAY_SIZE(model->addresses); i++)
		hpa_fill_overlay(~0U, model->addresses[i],
				 add_with_data(0xb1, 0xc3, HPA_FROM_HOST));
}

/* The user and the master each have one password to set, and each try the other's too. */
static void add_security(unsigned int extras)
{
	static const u8 codes[] = { 0xf1, 0xf2, 0xf4, 0xf6 };

	add_ata(0xf3, 0, 0, 0, 0);
	add_ata(0xf5, 0, 0, 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		for (int form = 0; form < 8; form++) {
			bool master = form & 1, enhanced_or_maximum = form & 2, wrong = form & 4;
			u8 *data;

			if (wrong && codes[i] == 0xf1)
				continue;
			data = add_with_data(codes[i], 0, HPA_FROM_HOST);
			data[0] = form & 3;
			data[1] = enhanced_or_maximum;
			data[master != wrong ? 33 : 2] = 1;
		}

	/* The factory's master password, and the same for the user */
	for (size_t i = 2; i < 2 * ARRAY_SIZE(codes) && (extras & HPA_EMPTY_MASTER_PASSWORD); i++)
		add_with_data(codes[i / 2], 0, HPA_FROM_HOST)[0] = i % 2;
}

static void add_sanitize(void)
{
	add_ata(0xb4, 0x20, 0, 0x46724c6b, 0);
	add_ata(0xb4, 0x11, 0, 0x43727970, 0);
	for (int on = 0; on < 2; on++) {
		add_ata(0xb4, 0x00, on, 0, 0);
		add_ata(0xb4, 0x12, on << 4, 0x426b4572, 0);
		add_ata(0xb4, 0x14, 1, 0x4f5700000000 + on, 0);
	}
}

static void add_modes(void)
{
	static const u8 codes[] = { 0xe0, 0xe1, 0xe2, 0xe3, 0xe6, 0xc6 };
	static const u8 counts[] = { 0, 4, 254 };

	for (size_t i = 0; i < ARRAY_SIZE(codes) * ARRAY_SIZE(counts); i++)
		add_ata(codes[i / ARRAY_SIZE(counts)], 0, counts[i % ARRAY_SIZE(counts)], 0, 0);
	for (u8 feature = 0xd0; feature <= 0xdb; feature++)
		if (feature != 0xd9)
			add_ata(0xb0, feature, 1, 0xc24f01, 0);
	add_ata(0x45, 0x55, 1, 0, ATA_LBA);
	add_with_data(0x06, 1, HPA_FROM_HOST);
	commands[nr_commands - 1].tf.count = 1;
	add_with_data(0xc4, 0, HPA_TO_HOST);
	commands[nr_commands - 1].tf.count = 1;
}

static bool sets_a_mode(u8 code)
{
	return (code >= 0xe0 && code <= 0xe3) || code == 0xe6 || code == 0xc6;
}

static void add_extras(const struct model *model)
{
	if (model->extras & HPA_HAS_DCO)
		add_overlay(model);
	if (model->extras & HPA_HAS_SECURITY)
		add_security(model->extras);
	if (model->extras & HPA_HAS_SANITIZE)
		add_sanitize();
	if (model->extras & HPA_HAS_AMAC)
		for (size_t i = 0; i < 3 * ARRAY_SIZE(model->addresses); i++)
			add_ata(0x78, i % 3, 0, model->addresses[i / 3], 0);

	/* To the extras, a freeze of SET MAX is the same as its lock. */
	add_ata(0xf9, 4, 0, 0, ATA_LBA)->unpaired = true;
	add_ata(0x27, 0, 0, 0, ATA_LBA);
	add_ata(0xe5, 0, 0, 0, 0);
}

static void list_commands(const struct model *model)
{
	static const u8 features[] = { 0x09, 0x89, 0xcc, 0x66, 0xaa, 0x55, 0x02, 0x82, 0x03 };
	bool narrow_too = !(model->extras & ERASES);

	nr_commands = 0;
	for (int command = 0; command < 256 && !model->extras; command++)
		if (!sets_a_mode(command))
			add_ata(command, 0, 1, 0, ATA_LBA);
	for (int lba = 0; lba < 1 + !!model->extras && narrow_too; lba++)
		add_ata(0xf8, 0, 0, 0, lba ? ATA_LBA : 0);
	for (size_t i = 0; i < (model->extras ? 2 : ARRAY_SIZE(features)); i++)
		add_ata(0xef, features[i], 0, 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(model->addresses); i++)
		for (int form = narrow_too ? 0 : 4; form < 8; form += narrow_too ? 1 : 2)
			add_ata(form & 1 ? 0xf9 : 0x37, 0, form >> 1 & 1, model->addresses[i],
				form & 4 ? ATA_LBA : 0);
	for (int kind = HPA_SOFT_RESET; kind <= HPA_POWER_CYCLE; kind++)
		add_ata(0, 0, 0, 0, 0)->kind = kind;
	if (model->with_security)
		add_set_max_security();
	if (model->extras)
		add_extras(model);
	if (model->with_modes)
		add_modes();
}

static int compare_states(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct hpa_state));
}

/* Field by field, so that padding cannot make two states of one. */
static void visit(const struct hpa_state *state)
{
	struct hpa_state *copy = &states[nr_states];

	assert(nr_states < MAX_STATES);
	memset(copy, 0, sizeof(*copy));
	copy->nv.cap.blocks = state->nv.cap.blocks;
	copy->nv.cap.set_by = state->nv.cap.set_by;
	copy->nv.overlay_blocks = state->nv.overlay_blocks;
	copy->nv.user = state->nv.user;
	copy->nv.master = state->nv.master;
	copy->nv.maximum_level = state->nv.maximum_level;
	copy->nv.master_revision = state->nv.master_revision;
	copy->nv.sanitize.stage = state->nv.sanitize.stage;
	copy->nv.sanitize.pattern = state->nv.sanitize.pattern;
	copy->nv.sanitize.may_clear = state->nv.sanitize.may_clear;
	copy->cur.blocks = state->cur.blocks;
	copy->cur.set_by = state->cur.set_by;
	memcpy(&copy->pair, &state->pair,
	       offsetof(struct hpa_state, password) + HPA_PASSWORD_BYTES -
	       offsetof(struct hpa_state, pair));
	if (*(void **)tsearch(copy, &seen, compare_states) == copy)
		nr_states++;
}

static bool is_queued(const struct hpa_command *cmd)
{
	return cmd->tf.command == 0x60 || cmd->tf.command == 0x61;
}

/* Rules 26 and 27. The port runs what is no setting without waiting, so that changes nothing. */
static void step_by_port(const struct hpa_drive *drive, struct hpa_command cmd,
			 const struct hpa_command *by_node, const struct hpa_drive *after_node)
{
	struct hpa_drive next = *drive;
	bool is_setting;

	cmd.route = HPA_BY_PORT;
	is_setting = hpa_is_setting(&cmd);
	cmd.pair = drive->state.pair;
	next.state.pair = drive->state.pair == HPA_PAIR_28 ? HPA_PAIR_48 : HPA_PAIR_28;
	hpa_execute(&next, &cmd);
	assert(next.state.pair && next.state.pair != drive->state.pair);
	assert(cmd.pair == after_node->state.pair);
	assert(same_settings(&next.state, &after_node->state));
	assert(next.state.standby == after_node->state.standby);
	assert(is_setting || same_settings(&next.state, &drive->state));
	assert(cmd.reason == (cmd.tf.command == 0xef && cmd.tf.feature == 3 ? 0 : by_node->reason));

	cmd.route = HPA_BY_PORT_QUEUED;
	assert(!hpa_command_io(&cmd) == !is_queued(&cmd) && !hpa_is_setting(&cmd));
}

static void step(const struct hpa_drive *drive, const struct hpa_command *sent)
{
	struct hpa_drive next = *drive;
	struct hpa_command cmd = *sent;

	hpa_execute(&next, &cmd);
	check_step(drive, &cmd, &next);
	if (cmd.kind == HPA_ATA && (cmd.reason != HPA_UNSUPPORTED || drive->state.pair ||
				    cmd.tf.command == 0xef))
		step_by_port(drive, *sent, &cmd, &next);
	if (cmd.reason)
		assert(!next.state.pair);
	if (!cmd.reason || cmd.reason == HPA_WRONG_PASSWORD || drive->state.pair)
		visit(&next.state);
}

static void step_to_the_end(struct hpa_drive drive, enum hpa_reason failure)
{
	end_erase(&drive, failure);
	visit(&drive.state);
}

/* What happens to a drive without a command: an erase ends, or the machine sleeps. */
static void step_by_itself(struct hpa_drive drive)
{
	if (is_erasing(&drive)) {
		step_to_the_end(drive, HPA_OK);
		step_to_the_end(drive, HPA_WRITE_FAILED);
		step_to_the_end(drive, HPA_DEAD_SECTOR);
	}
	if (drive.state.boot_frozen) {
		drive.state.boot_frozen = 0;
		visit(&drive.state);
	}
}

/* The state comes back from its record, which is always of version 2. */
static void check_record(const struct hpa_drive *drive)
{
	static u8 slots[2][HPA_SLOT_BYTES] __attribute__((aligned(8)));
	static struct hpa_nv last;
	const struct hpa_nv *nv = &drive->state.nv;
	struct hpa_stored stored = {};

	if (hpa_same_nv(nv, &last))
		return;
	last = *nv;
	hpa_encode_record(&drive->spec, nv, NULL, 1, slots[0]);
	assert(!hpa_decode_metadata(&drive->spec, slots, &stored) && hpa_same_nv(nv, &stored.nv));
	assert(slots[0][12] == 2);
}

static void keep_state(void *state)
{
}

static void explore(const struct hpa_profile *profile, const struct model *model)
{
	struct hpa_health health = {};
	struct hpa_drive drive = {
		.spec = { profile, model->blocks, model->block_shift, model->split_at_wrap,
			  .features = hpa_add_extras(profile, model->extras) },
		.health = &health,
	};

	if (model->is_like) {
		drive.spec.like = made_up_drive();
		drive.spec.features = hpa_features_like(drive.spec.like, profile,
							HPA_FROZEN_AT_BOOT);
		assert(drive.spec.features == (model->extras | HPA_HAS_LBA48));
	}
	list_commands(model);
	nr_states = 0;
	for (size_t i = 0; i < ARRAY_SIZE(model->addresses); i++) {
		struct hpa_nv from_table = { { MIN(model->addresses[i] + 1, model->blocks) } };

		if (model->is_like)
			from_table.cap.blocks = model->blocks;
		boot(&drive, from_table);
		visit(&drive.state);
	}

	for (size_t i = 0; i < nr_states; i++) {
		drive.state = states[i];
		check_state(&drive);
		check_record(&drive);
		for (size_t c = 0; c < nr_commands; c++)
			step(&drive, &commands[c]);
		step_by_itself(drive);
		/* A drive that is created again may come up frozen with any stored state. */
		if (has(&drive, HPA_FROZEN_AT_BOOT)) {
			boot(&drive, states[i].nv);
			visit(&drive.state);
		}
	}

	tdestroy(seen, keep_state);
	seen = NULL;
	ksft_test_result(nr_states > 1, "%s, %s: %zu states, %zu commands each\n",
			 profile->name, model->name, nr_states, nr_commands);
}

static unsigned int each_drive(void (*fn)(const struct hpa_profile *, const struct model *))
{
	unsigned int count = 0;

	for (const struct hpa_profile *profile = hpa_profiles; profile->name; profile++)
		for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
			if (models[i].blocks > hpa_addressable_blocks(profile->features) ||
			    (models[i].extras && profile != hpa_profiles))
				continue;
			if (fn)
				fn(profile, &models[i]);
			count++;
		}
	return count;
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(each_drive(NULL));
	each_drive(explore);
	ksft_finished();
}
