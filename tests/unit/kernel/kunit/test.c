// SPDX-License-Identifier: GPL-2.0-only
/* Running KUnit suites on the host. */

#include <kunit/test.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

struct kunit_memory {
	struct kunit_memory *next;
	max_align_t bytes[];
};

static struct kunit_suite *suites, **last_suite = &suites;
static unsigned int nr_run, nr_failed;

int scnprintf(char *to, size_t size, const char *format, ...)
{
	va_list args;

	if (!size)
		return 0;
	va_start(args, format);
	vsnprintf(to, size, format, args);
	va_end(args);
	return strlen(to);
}

void kunit_fail(struct kunit *test, const char *format, ...)
{
	va_list args;

	test->failed = true;
	printf("# ");
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
}

void *kunit_kzalloc(struct kunit *test, size_t bytes, int flags)
{
	struct kunit_memory *memory = calloc(1, sizeof(*memory) + bytes);

	if (!memory)
		return NULL;
	memory->next = test->memory;
	test->memory = memory;
	return memory->bytes;
}

void kunit_add_suite(struct kunit_suite *suite)
{
	*last_suite = suite;
	last_suite = &suite->next;
}

static void free_memory(struct kunit_memory *memory)
{
	for (struct kunit_memory *next; memory; memory = next) {
		next = memory->next;
		free(memory);
	}
}

static void run_case(const struct kunit_suite *suite, const struct kunit_case *test_case)
{
	char description[KUNIT_PARAM_DESC_SIZE];
	const void *param = NULL;

	while ((param = test_case->generate_params(param, description))) {
		struct kunit test = { .param_value = param };

		test_case->run_case(&test);
		free_memory(test.memory);
		nr_failed += test.failed;
		printf("%s %u %s, %s: %s\n", test.failed ? "not ok" : "ok", ++nr_run, suite->name,
		       test_case->name, description);
	}
}

int kunit_run_all_tests(void)
{
	setlinebuf(stdout);
	printf("TAP version 13\n");
	for (const struct kunit_suite *suite = suites; suite; suite = suite->next)
		for (const struct kunit_case *each = suite->test_cases; each->run_case; each++)
			run_case(suite, each);
	printf("1..%u\n", nr_run);
	return nr_failed || !nr_run;
}
