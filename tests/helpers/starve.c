// SPDX-License-Identifier: GPL-2.0-only
/*
 * Load a table again and again, with each allocation failing in turn. Print how
 * many loads failed for that. A load without a fault has to work after each.
 *
 *   starve NAME SECTORS ARGS
 */

#include "dm.h"

/* Return whether the load got as far as allocation number @nth. */
static bool load(int knob, int nth, char **argv, int *result)
{
	char left[16] = "";

	/*
	 * A missing second target ends the load after the constructor, with EINVAL.
	 * The kernel's own code beyond that point leaks when it is starved.
	 */
	dm_prepare_load(argv[1], "hpa-offset", number(argv[2]), argv[3]);
	dm.head.target_count = 2;
	dprintf(knob, "%d", nth);
	*result = dm_send(DM_TABLE_LOAD);
	if (pread(knob, left, sizeof(left) - 1, 0) < 0 || write(knob, "0", 1) < 0)
		err(1, "fail-nth");
	return !number(left);
}

int main(int argc, char **argv)
{
	int knob = must_open("/proc/thread-self/fail-nth", O_RDWR);
	int failed = 0, result;
	bool reached = true;

	if (argc != 4)
		errx(2, "usage: starve NAME SECTORS ARGS");

	for (int nth = 1; reached; nth++) {
		must(dm_simple(DM_DEV_CREATE, argv[1], 0));
		reached = load(knob, nth, argv, &result);
		failed += result != EINVAL;
		must(dm_load(argv[1], number(argv[2]), argv[3]));
		must(dm_resume(argv[1]));
		must(dm_remove(argv[1]));
	}
	printf("%d\n", failed);
	return 0;
}
