// SPDX-License-Identifier: GPL-2.0-only
/* Sizes as people type them and read them. */

#include <ctype.h>

#include "base/text.h"
#include "cli/size.h"

static const char prefixes[] = "KMGTP";

/* The size is digits / scale units. */
struct amount {
	uint64_t digits, scale;
	const char *unit;
};

#define bad_size(size, why) fail(EXIT_USAGE, "the size '%s' %s", size, why)

static uint64_t multiply(const char *size, uint64_t a, uint64_t b)
{
	uint64_t product;

	if (__builtin_mul_overflow(a, b, &product) || product > INT64_MAX)
		bad_size(size, "is too large, or has too many digits");
	return product;
}

static struct amount parse_amount(const char *size)
{
	struct amount amount = { .scale = 1 };
	const char *c = size + strspn(size, " ");
	bool in_fraction = false;

	if (strchr(size, ','))
		bad_size(size, "is ambiguous: use a point for a fraction, and no comma");
	if (!isdigit((unsigned char)c[*c == '.']))
		bad_size(size, "does not start with a number; write it like 32M");

	for (; isdigit((unsigned char)*c) || (*c == '.' && !in_fraction); c++) {
		if (*c == '.') {
			in_fraction = true;
			continue;
		}
		amount.digits = multiply(size, amount.digits, 10) + (*c - '0');
		amount.scale = multiply(size, amount.scale, in_fraction ? 10 : 1);
	}
	amount.unit = c + strspn(c, " ");
	return amount;
}

/* M and MiB are binary and MB is decimal, as in coreutils. */
static uint64_t unit_bytes(const char *size, const char *unit)
{
	const char *prefix = strchr(prefixes, toupper((unsigned char)*unit));
	uint64_t bytes = 1;

	if (!*unit)
		bad_size(size, "is ambiguous: add a unit, such as M for MiB or s for sectors");
	if (!strcmp(unit, "B"))
		return 1;
	if (!strcmp(unit, "b") || (prefix && isupper(*unit) && !strcmp(unit + 1, "b")))
		bad_size(size, "is ambiguous: a small b can mean bits or blocks; write B");
	if (!prefix || (unit[1] && strcasecmp(unit + 1, "iB") && strcasecmp(unit + 1, "B")))
		bad_size(size, "has an unknown unit; use K, M, G, T, MiB, MB, % or s");

	for (const char *p = prefixes; p <= prefix; p++)
		bytes *= strcasecmp(unit + 1, "B") ? 1024 : 1000;
	return bytes;
}

static uint64_t divide_up(uint64_t a, uint64_t b)
{
	return a / b + !!(a % b);
}

static bool is_in_sectors(const char *size)
{
	const char *unit = parse_amount(size).unit;

	return !strcasecmp(unit, "s") || !strcasecmp(unit, "sectors");
}

static uint64_t divide_down(uint64_t a, uint64_t b)
{
	return a / b;
}

static uint64_t to_sectors(const char *size, uint64_t native_sectors, unsigned int block_sectors,
			   uint64_t (*divide)(uint64_t a, uint64_t b))
{
	struct amount amount = parse_amount(size);
	uint64_t sectors = amount.digits;

	if (!strcmp(amount.unit, "%"))
		sectors = divide(multiply(size, sectors, native_sectors), 100);
	else if (!is_in_sectors(size))
		sectors = divide(multiply(size, sectors, unit_bytes(size, amount.unit)),
				 SECTOR_BYTES);
	else if (sectors % amount.scale || sectors / amount.scale % block_sectors)
		bad_size(size, text("is not a whole number of this disk's %u-byte blocks",
				    block_sectors * SECTOR_BYTES));
	return divide(sectors, amount.scale);
}

/* Where the user area ends if at least @size is to be hidden */
uint64_t boundary_for(const char *size, uint64_t native_sectors, unsigned int block_sectors)
{
	uint64_t sectors = to_sectors(size, native_sectors, block_sectors, divide_up), boundary;

	if (!sectors)
		bad_size(size, "hides nothing; to show the whole disk, use 'hpactl unhide'");

	boundary = native_sectors - MIN(sectors, native_sectors);
	if (!is_in_sectors(size))
		boundary -= boundary % MIB_SECTORS;
	if (!boundary)
		bad_size(size, text("leaves no user area on a disk of %s", human(native_sectors)));
	return boundary;
}

/* Where it ends if at most @size is to be visible */
uint64_t visible_for(const char *size, uint64_t native_sectors, unsigned int block_sectors)
{
	uint64_t sectors = to_sectors(size, native_sectors, block_sectors, divide_down);

	sectors -= sectors % block_sectors;
	if (!sectors)
		bad_size(size, "leaves no user area");
	if (sectors > native_sectors)
		bad_size(size, text("is more than the disk has, which is %" PRIu64 " sectors",
				    native_sectors));
	return sectors;
}

/* At least @size of an area of @area_sectors */
uint64_t part_for(const char *size, uint64_t area_sectors, unsigned int block_sectors)
{
	uint64_t sectors = to_sectors(size, area_sectors, block_sectors, divide_up);

	if (sectors > area_sectors)
		bad_size(size, text("is more than the area has, which is %" PRIu64 " sectors",
				    area_sectors));
	return sectors;
}

/* How much is added to a disk of @user_sectors if at least @size is to be hidden */
uint64_t appended_for(const char *size, uint64_t user_sectors, unsigned int block_sectors)
{
	uint64_t sectors = to_sectors(size, user_sectors, block_sectors, divide_up);

	if (!sectors)
		bad_size(size, "adds nothing");
	multiply(size, sectors + user_sectors + MIB_SECTORS, SECTOR_BYTES);
	return roundup(sectors, block_sectors);
}

/* For --sector-size */
unsigned int block_sectors_for(const char *size)
{
	struct amount amount = parse_amount(size);
	uint64_t unit = *amount.unit ? unit_bytes(size, amount.unit) : 1;
	uint64_t bytes = multiply(size, amount.digits, unit);

	if (amount.scale != 1 || bytes < SECTOR_BYTES || bytes > 4096 || !powerof2(bytes))
		fail(EXIT_USAGE, "a sector has 512, 1024, 2048 or 4096 bytes, not '%s'", size);
	return bytes / SECTOR_BYTES;
}
