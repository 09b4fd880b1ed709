// SPDX-License-Identifier: GPL-2.0-only
/* Running a case's rows, and checking their facts. */

#include "rules.h"
#include "send.h"

#define STATE_BYTES	512
#define WORD_BYTES	64

/* Too large for a kernel's stack */
struct run {
	struct kunit *test;
	struct rules_drive *drive;
	struct rules_exchange exchange;
	char state[STATE_BYTES], earlier_state[STATE_BYTES];
	char facts[2 * STATE_BYTES];	/* " KEY=VALUE" for all but the data */
};

static int print_lands(const struct rules_exchange *exchange, char *to, size_t size)
{
	const struct rules_range *lands = exchange->lands;
	unsigned int i;
	int at = 0;

	for (i = 0; i < ARRAY_SIZE(exchange->lands) && lands[i].sectors; i++)
		at += scnprintf(to + at, size - at, "%s%llu+%llu", i ? "," : " lands=",
				lands[i].start, lands[i].sectors);
	return at ?: scnprintf(to, size, " lands=none");
}

static int print_sense(const u8 *sense, char *to, size_t size)
{
	u64 information = 0;
	unsigned int i;

	for (i = 12; i < 20; i++)
		information = information << 8 | sense[i];
	return scnprintf(to, size, " sense=%02x/%02x/%02x information=%llu",
			 sense[1], sense[2], sense[3], information);
}

static void note_facts(struct run *run)
{
	const struct rules_exchange *exchange = &run->exchange;
	const struct rules_registers *registers = &exchange->registers;
	size_t size = sizeof(run->facts);
	char *to = run->facts;
	unsigned int i;
	u8 sum = 0;
	int at = 0;

	hpa_rules_print_state(run->drive, run->state, STATE_BYTES);
	for (i = 0; i < RULES_SECTOR_BYTES; i++)
		sum += exchange->data[i];

	at += scnprintf(to + at, size - at, "%s state=%s", run->state,
			strcmp(run->state, run->earlier_state) ? "changed" : "same");
	at += scnprintf(to + at, size - at, " status=0x%02x error=0x%02x reason=%s",
			registers->status, registers->error, exchange->reason ?: "none");
	at += scnprintf(to + at, size - at, " count=%u lba=%llu device=0x%02x",
			registers->count, registers->lba, registers->device);
	at += scnprintf(to + at, size - at, " sum=%u pattern=0x%x flushes=%s",
			sum, exchange->pattern, exchange->flushes ? "yes" : "no");
	at += print_lands(exchange, to + at, size - at);
	print_sense(exchange->sense, to + at, size - at);
}

/* Copy what comes before any character in @ends, and return how long that is. */
static size_t take(const char *from, const char *ends, char *word)
{
	size_t length = strcspn(from, ends);

	scnprintf(word, WORD_BYTES, "%.*s", (int)length, from);
	return length;
}

/* @place is N, N.BIT or N-M, in units of @unit bytes. The number is little-endian. */
static bool find_in_data(const u8 *data, const char *place, unsigned int unit, char *value)
{
	unsigned int first, last, second = 0, i;
	char sign = 0;
	u64 number = 0;

	if (sscanf(place, "%u%c%u", &first, &sign, &second) < 1)
		return false;
	last = sign == '-' ? second : first;
	if (last < first || (last + 1) * unit > RULES_SECTOR_BYTES)
		return false;

	for (i = (last + 1) * unit; i > first * unit; i--)
		number = number << 8 | data[i - 1];
	scnprintf(value, WORD_BYTES, "0x%llx", sign == '.' ? number >> second & 1 : number);
	return true;
}

static bool find_value(const struct run *run, const char *key, char *value)
{
	char wanted[WORD_BYTES];
	const char *found;
	int length;

	if (!strncmp(key, "word", 4))
		return find_in_data(run->exchange.data, key + 4, 2, value);
	if (!strncmp(key, "byte", 4))
		return find_in_data(run->exchange.data, key + 4, 1, value);

	length = scnprintf(wanted, sizeof(wanted), " %s=", key);
	found = strstr(run->facts, wanted);
	return found && take(found + length, " ", value);
}

static bool parse_number(const char *word, long long *number)
{
	char more;

	return sscanf(word, "%lli%c", number, &more) == 1;
}

static bool are_equal(const char *a, const char *b)
{
	long long x, y;

	return parse_number(a, &x) && parse_number(b, &y) ? x == y : !strcmp(a, b);
}

static void check(struct run *run, const struct rules_step *step, const char *facts)
{
	char key[WORD_BYTES], expected[WORD_BYTES], actual[WORD_BYTES];

	while (facts && *facts) {
		facts += take(facts, "=", key);
		facts += *facts == '=';
		facts += take(facts, " ", expected);
		facts += *facts == ' ';

		if (!find_value(run, key, actual))
			KUNIT_FAIL(run->test, "%s:%u: there is no key '%s'",
				   step->file, step->line, key);
		else if (!are_equal(actual, expected))
			KUNIT_FAIL(run->test, "%s:%u: %s is %s, expected %s",
				   step->file, step->line, key, actual, expected);
	}
}

static struct rules_drive *new_drive(struct kunit *test, struct rules_options options)
{
	options.sectors = options.sectors ?: RULES_SECTORS;
	return hpa_rules_new_drive(test, &options);
}

/* Return whether the case can go on. */
static bool run_row(struct run *run, enum rules_route route, const struct rules_row *row)
{
	const struct rules_step *step = row->step;
	bool is_sent = step->action != RULES_NEW_DRIVE && step->action != RULES_WAIT;

	if (is_sent ? !row->outcome : row->outcome || row->facts)
		KUNIT_FAIL(run->test, "%s:%u: all steps but DRIVE and WAIT have an outcome",
			   step->file, step->line);

	if (step->action == RULES_NEW_DRIVE) {
		run->drive = new_drive(run->test, *step->options);
		return run->drive;
	}
	if (!run->drive) {
		KUNIT_FAIL(run->test, "%s:%u: there is no drive yet", step->file, step->line);
		return false;
	}

	hpa_rules_print_state(run->drive, run->earlier_state, STATE_BYTES);
	hpa_rules_send(run->drive, route, step, &run->exchange);
	note_facts(run);
	check(run, step, row->outcome);
	check(run, step, row->facts);
	return true;
}

static void run_case(struct kunit *test, enum rules_route route)
{
	struct run *run = kunit_kzalloc(test, sizeof(*run), GFP_KERNEL);
	const struct rules_case *rules = test->param_value;
	unsigned int i;

	if (!run) {
		KUNIT_FAIL(test, "out of memory");
		return;
	}
	run->test = test;
	for (i = 0; i < ARRAY_SIZE(rules->rows) && rules->rows[i].step; i++)
		if (!run_row(run, route, &rules->rows[i]))
			return;
}

void hpa_rules_by_taskfile(struct kunit *test)
{
	run_case(test, RULES_BY_TASKFILE);
}

void hpa_rules_by_pass_through(struct kunit *test)
{
	run_case(test, RULES_BY_PASS_THROUGH);
}

void hpa_rules_describe(const struct rules_case *rules, char *description)
{
	scnprintf(description, KUNIT_PARAM_DESC_SIZE, "%s", rules->name);
}
