// SPDX-License-Identifier: GPL-2.0-only
/* The audit finds stamps that a wiper has only disguised, and takes no wiper's pattern for them. */

#include "tools/hpactl/audit/pattern.c"
#include "kselftest.h"

#define SECTORS	64
#define BYTES	(SECTORS * SECTOR_BYTES)
#define FIRST	65520	/* so that the numbers carry into their third byte */

static u8 stamped[BYTES + SECTOR_BYTES], noise[BYTES], disk[BYTES];

/* Each gives byte @i of the disk, for a parameter @n. */
typedef u8 writer(size_t i, size_t n);

static u8 shifted(size_t i, size_t n)
{
	return stamped[i + n];
}

static u8 shifted_by_bits(size_t i, size_t n)
{
	return stamped[i] << n | stamped[i + 1] >> (8 - n);
}

static u8 swapped(size_t i, size_t n)
{
	return stamped[i ^ ((1 << n) - 1)];
}

static u8 substituted(size_t i, size_t n)
{
	return noise[stamped[i] + n];
}

static u8 xored(size_t i, size_t n)
{
	return stamped[i] ^ noise[i % n];
}

static u8 xored_by_blocks(size_t i, size_t n)
{
	return xored(i, 1 << n);
}

static u8 added(size_t i, size_t n)
{
	return stamped[i] + noise[i % n];
}

static u8 shifted_and_inverted(size_t i, size_t n)
{
	return ~stamped[i + n];
}

static u8 partly_zeroed(size_t i, size_t n)
{
	return i % SECTOR_BYTES / 8 == n - 1 ? stamped[i] : 0;
}

static u8 pattern(size_t i, size_t n)
{
	return noise[i % n];
}

static u8 pattern_by_sectors(size_t i, size_t n)
{
	return noise[i % SECTOR_BYTES % n];
}

static u8 pattern_by_pages(size_t i, size_t n)
{
	return noise[i % 4096 % n];
}

static u8 numbered(size_t i, size_t n)
{
	return i % (1 << n) < 4 ? (FIRST + i / SECTOR_BYTES) >> i % 4 * 8 : 0xaa;
}

static u8 random_data(size_t i, size_t n)
{
	return random();
}

static const struct {
	const char *name;
	writer *write;
	size_t last_n;		/* from 1 */
	size_t survivors;
} writers[] = {
	{ "a shift", shifted, SECTOR_BYTES, SECTORS },
	{ "a shift by bits", shifted_by_bits, 7, SECTORS },
	{ "bytes reversed in words or blocks", swapped, 12, SECTORS },
	{ "a table of bytes", substituted, 50, SECTORS },
	{ "XOR with a short key", xored, 32, SECTORS },
	{ "XOR with a key that repeats every 4 KiB", xored_by_blocks, 12, SECTORS },
	{ "adding a short key", added, 32, SECTORS },
	{ "a shift and an inversion", shifted_and_inverted, SECTOR_BYTES, SECTORS },
	{ "eight bytes left in each sector", partly_zeroed, SECTOR_BYTES / 8, SECTORS },
	{ "a pattern of any length", pattern, 600 },
	{ "a pattern that starts again in each sector", pattern_by_sectors, SECTOR_BYTES },
	{ "a pattern that starts again in each page", pattern_by_pages, 600 },
	{ "each sector's number in a pattern", numbered, 9 },
	{ "random data", random_data, 50 },
};

static size_t count_survivors(writer *write, size_t n)
{
	size_t count = 0;

	for (size_t i = 0; i < BYTES; i++)
		disk[i] = write(i, n);
	for (size_t i = 0; i < SECTORS; i++)
		count += shows_stamps(disk + i * SECTOR_BYTES, FIRST + i, i, SECTORS - 1 - i);
	return count;
}

int main(void)
{
	for (size_t i = 0; i <= SECTORS; i++)
		put_stamps(stamped + i * SECTOR_BYTES, FIRST + i);
	for (size_t i = 0; i < BYTES; i++)
		noise[i] = random();

	ksft_print_header();
	ksft_set_plan(ARRAY_SIZE(writers));
	for (size_t i = 0; i < ARRAY_SIZE(writers); i++) {
		size_t wrong = 0;

		for (size_t n = 1; n <= writers[i].last_n; n++) {
			size_t found = count_survivors(writers[i].write, n);

			if (found != writers[i].survivors && !wrong++)
				ksft_print_msg("with %zu, %zu sectors survived\n", n, found);
		}
		ksft_test_result(!wrong, "%s is %s\n", writers[i].name,
				 writers[i].survivors ? "no erase" : "an erase");
	}
	ksft_finished();
}
