// SPDX-License-Identifier: GPL-2.0-only
/* The KUnit suites of tests/rules, on the host. */

#include <kunit/test.h>

int main(void)
{
	return kunit_run_all_tests();
}
