// SPDX-License-Identifier: GPL-2.0-only
/* Send every command to every reachable state of a drive, in each profile. */

#include <search.h>

#include "invariants.h"
#include "kselftest.h"

#define MAX_COMMANDS	1024
#define MAX_STATES	500000

static const struct model {
	const char *name;
	u64 native_blocks;
	unsigned int block_shift;
	bool split_at_wrap;
	bool with_security;	/* its states multiply all the others */
	u64 addresses[5];
} models[] = {
	{ "4 blocks", 4, 0, false, true, { 0, 1, 2, 3, 4 } },
	{ "3 cylinders", 3 * 1008, 3, true, false, { 0, 1 << 8, 2 << 8, 3 << 8, 3 * 1008 - 1 } },
	{ "2^33 blocks", 1ULL << 33, 0, false, false,
	  { 0, HPA_LBA28_MAX - 1, HPA_LBA28_MAX, (1ULL << 33) - 1, 1ULL << 33 } },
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

static void add_security_commands(void)
{
	static u8 passwords[2][512] = { { [2] = 1 }, { [33] = 1 } };

	for (u8 feature = 1; feature <= 5; feature++)
		for (int i = 0; i < 4; i++) {
			struct hpa_command *cmd = add_ata(0xf9, feature, 0, 0, ATA_LBA);

			cmd->unpaired = i & 1;
			cmd->direction = HPA_FROM_HOST;
			cmd->data = passwords[i >> 1];
			cmd->data_bytes = sizeof(passwords[0]);
		}
}

static void list_commands(const struct model *model)
{
	static const u8 features[] = { 0x09, 0x89, 0xcc, 0x66, 0xaa, 0x55, 0x02, 0x82, 0x03 };

	nr_commands = 0;
	for (int command = 0; command < 256; command++)
		add_ata(command, 0, 1, 0, ATA_LBA);
	add_ata(0xf8, 0, 0, 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(features); i++)
		add_ata(0xef, features[i], 0, 0, 0);
	for (size_t i = 0; i < ARRAY_SIZE(model->addresses); i++)
		for (int form = 0; form < 8; form++)
			add_ata(form & 1 ? 0xf9 : 0x37, 0, form >> 1 & 1, model->addresses[i],
				form & 4 ? ATA_LBA : 0);
	for (int kind = HPA_SOFT_RESET; kind <= HPA_POWER_CYCLE; kind++)
		add_ata(0, 0, 0, 0, 0)->kind = kind;
	if (model->with_security)
		add_security_commands();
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
	copy->nv.blocks = state->nv.blocks;
	copy->nv.set_by = state->nv.set_by;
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

	cmd.route = HPA_BY_PORT;
	cmd.pair = drive->state.pair;
	next.state.pair = drive->state.pair == HPA_WIDTH_28 ? HPA_WIDTH_48 : HPA_WIDTH_28;
	hpa_execute(&next, &cmd);
	assert(next.state.pair && next.state.pair != drive->state.pair);
	assert(cmd.pair == after_node->state.pair);
	assert(same_settings(&next.state, &after_node->state));
	assert(hpa_is_setting(&cmd) || same_settings(&next.state, &drive->state));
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
	if (cmd.reason != HPA_UNSUPPORTED || drive->state.pair)
		visit(&next.state);
}

static void keep_state(void *state)
{
}

static void explore(const struct hpa_profile *profile, const struct model *model)
{
	struct hpa_drive drive = {
		.spec = { profile, model->native_blocks, model->block_shift, model->split_at_wrap },
	};

	list_commands(model);
	nr_states = 0;
	for (size_t i = 0; i < ARRAY_SIZE(model->addresses); i++) {
		struct hpa_cap from_table = { MIN(model->addresses[i] + 1, model->native_blocks) };

		hpa_power_on(&drive, from_table);
		visit(&drive.state);
	}

	for (size_t i = 0; i < nr_states; i++) {
		drive.state = states[i];
		check_state(&drive);
		for (size_t c = 0; c < nr_commands; c++)
			step(&drive, &commands[c]);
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
			if (models[i].native_blocks > hpa_addressable_blocks(profile))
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
