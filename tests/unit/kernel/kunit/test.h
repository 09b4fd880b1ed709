/* SPDX-License-Identifier: GPL-2.0-only */
/* As much of KUnit as tests/rules uses, for the host. */
#ifndef KUNIT_TEST_H
#define KUNIT_TEST_H

#include <linux/types.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* The kernel's header brings these with it. */
#define u8 __u8
#define u16 __u16
#define u32 __u32
#define u64 __u64
#ifndef ARRAY_SIZE
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))
#endif
#define GFP_KERNEL	0

int scnprintf(char *to, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));

#define KUNIT_PARAM_DESC_SIZE	128

struct kunit {
	const void *param_value;
	bool failed;
	struct kunit_memory *memory;	/* freed when the case ends */
};

struct kunit_case {
	void (*run_case)(struct kunit *test);
	const char *name;
	const void *(*generate_params)(const void *previous, char *description);
};

struct kunit_suite {
	const char *name;
	struct kunit_case *test_cases;
	struct kunit_suite *next;
};

#define KUNIT_CASE_PARAM(function, generator) \
	{ .run_case = (function), .name = #function, .generate_params = (generator) }

#define KUNIT_ARRAY_PARAM(name, array, describe)					\
	static const void *name##_gen_params(const void *previous, char *description)	\
	{										\
		__auto_type all = &(array);						\
		typeof(&(*all)[0]) next = previous;					\
											\
		next = next ? next + 1 : *all;						\
		if (next == *all + ARRAY_SIZE(*all))					\
			next = NULL;							\
		else									\
			describe(next, description);					\
		return next;								\
	}

#define kunit_test_suite(suite)						\
	static void __attribute__((constructor)) add_##suite(void)	\
	{								\
		kunit_add_suite(&(suite));				\
	}

/* The case goes on, as it does in the kernel. */
#define KUNIT_FAIL(test, ...)	kunit_fail(test, __VA_ARGS__)

void kunit_fail(struct kunit *test, const char *format, ...) __attribute__((format(printf, 2, 3)));
void *kunit_kzalloc(struct kunit *test, size_t bytes, int flags);
void kunit_add_suite(struct kunit_suite *suite);

/* Print a line of TAP for each parameter of each case, and return the program's status. */
int kunit_run_all_tests(void);

#endif
