// SPDX-License-Identifier: GPL-2.0-only
/* The race test's verdict on a sector: a tear is no fault, and a stray write is. */

#include "kselftest.h"
#include "tests/helpers/ledger.h"

enum { OLD = 1, NEW, STRAY };

/* Sector 168 of the image is host sector 112 under the first map, and 160 under the others. */
#define AT 168

static void set_scene(void)
{
	start = 8;
	native = 256;
	maps[1] = (struct map) { 208, 48 };
	maps[2] = (struct map) { 256, 0 };
	maps[3] = (struct map) { 215, 0 };
	newest = 3;
	writes[OLD].first = 1;
	writes[OLD].last = 1;
	for (int id = NEW; id <= STRAY; id++) {
		writes[id].first = 2;
		writes[id].last = 3;
	}
}

/* How many of the cuts at @from to @to bytes leave a sector that is found at fault */
static int count_faults(const void *head, const void *tail, int from, int to)
{
	char *sector = alloc_sectors(1);
	int faults = 0;

	for (int cut = from; cut <= to; cut++) {
		memcpy(sector, tail, SECTOR);
		memcpy(sector, head, cut);
		faults += !!find_stray(sector, AT);
	}
	free(sector);
	return faults;
}

int main(void)
{
	struct stamp old[16], new[16], stray[16], zeroes[16] = {}, noise[16];
	const int whole = sizeof(*old), cuts = SECTOR - whole + 1;

	set_scene();
	put_stamps(old, HOST, 112, 1, OLD);
	put_stamps(new, HOST, 160, 1, NEW);
	put_stamps(stray, HOST, 112, 1, STRAY);
	memset(noise, 0x5a, SECTOR);

	ksft_print_header();
	ksft_set_plan(4);
	ksft_test_result(!count_faults(old, new, 0, SECTOR) && !count_faults(new, old, 0, SECTOR),
			 "two good writes, torn at any byte, pass\n");
	ksft_test_result(count_faults(stray, new, whole, SECTOR) == cuts &&
			 count_faults(new, stray, 0, SECTOR - whole) == cuts,
			 "one whole stamp of a write under the wrong map fails\n");
	ksft_test_result(count_faults(new, zeroes, 0, SECTOR - whole) == cuts, "zeroes fail\n");
	ksft_test_result(find_stray(noise, AT), "a sector with no stamp fails\n");
	ksft_finished();
}
