// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send each kind of bio to the blocks around every boundary of an address map,
 * and check on the backing device where it landed. It overwrites that device.
 *
 *   probe [-s] [-e] [-p] MAPPED BACKING START NATIVE SIZE SHIFT
 *
 * The numbers are in sectors: sector A should land on START + (A + SHIFT) mod
 * NATIVE. -s: the table has split_at_wrap. -e: try secure erase too. -p: only
 * read and write, for a backing device that does not zero what it discards.
 */

#include <sys/uio.h>

#include "stamp.h"

/* A backing device up to this size is checked whole, a larger one near the I/O. */
#define WINDOW_SECTORS	2048
#define NEAR_SECTORS	(4 * PAGE_SECTORS)

/* Of discards, for a loop device on tmpfs */
#define GRANULE_SECTORS	PAGE_SECTORS

static const struct operation {
	const char *name;
	enum origin leaves;		/* DISK for a read */
	int flags;
	unsigned long request;
} operations[] = {
	{ "read", DISK },
	{ "write", HOST },
	{ "FUA write", HOST, RWF_DSYNC },
	{ "NOWAIT read", DISK, RWF_NOWAIT },
	{ "NOWAIT write", HOST, RWF_NOWAIT },
	{ "write-zeroes", ZERO },
	{ "discard", ZERO, 0, BLKDISCARD },
	{ "secure erase", ZERO, 0, BLKSECDISCARD },
};

static int mapped, backing;
static __u64 start, native, size, shift, backing_size;
static char *data, *window;
static bool split;

static __u64 lands_on(__u64 sector)
{
	return start + (sector + shift) % native;
}

static bool perform(const struct operation *op, __u64 sector, __u64 count)
{
	__u64 range[2] = { sector * SECTOR, count * SECTOR };
	struct iovec iov = { data, range[1] };

	put_stamps(data, HOST, sector, count, 0);
	if (op->request)
		return !ioctl(mapped, op->request, range);
	/* Unlike BLKZEROOUT, this never falls back to plain writes. */
	if (op->leaves == ZERO)
		return !fallocate(mapped, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, range[0],
				  range[1]) && sector + count <= size;
	if (op->leaves == DISK)
		return preadv2(mapped, &iov, 1, range[0], op->flags) == (ssize_t)range[1];
	return pwritev2(mapped, &iov, 1, range[0], op->flags) == (ssize_t)range[1];
}

/* The part of the backing device to look at for I/O that lands on @sector */
static __u64 find_window(__u64 sector, __u64 *count)
{
	__u64 first = sector < NEAR_SECTORS ? 0 : sector - NEAR_SECTORS;

	if (backing_size <= WINDOW_SECTORS) {
		*count = backing_size;
		return 0;
	}
	*count = backing_size - first < 2 * NEAR_SECTORS ? backing_size - first : 2 * NEAR_SECTORS;
	return first;
}

static void fill_near(__u64 sector)
{
	__u64 count, first = find_window(sector, &count);

	put_stamps(window, DISK, first, count, 0);
	must_write(backing, window, first, count);
}

static void expect(struct stamp got, enum origin from, __u64 sector, const char *what)
{
	if (got.origin != from || (from != ZERO && got.sector != sector))
		errx(1, "%s: found %llu:%llu, expected %u:%llu", what, got.origin, got.sector,
		     from, sector);
}

/* Only the @written sectors from the host's @sector may have changed. */
static void check_near(__u64 near, enum origin leaves, __u64 sector, __u64 written,
		       const char *what)
{
	__u64 count, first = find_window(near, &count);

	must_read(backing, window, first, count);
	for (__u64 at = first; at < first + count; at++) {
		__u64 host = (at - start + native - shift) % native;

		if (at >= start && at < start + native && host >= sector && host < sector + written)
			expect(get_stamp(window, at - first), leaves, host, what);
		else
			expect(get_stamp(window, at - first), DISK, at, what);
	}
}

static void try(const struct operation *op, __u64 sector, __u64 count, __u64 block)
{
	__u64 wrap = native - shift, ends[] = { sector, sector + count - block };
	bool crosses = sector < wrap && sector + count > wrap && sector + count <= size;
	bool allowed = sector + count <= size && (split || !crosses);
	__u64 written = allowed ? count : 0;
	int windows = backing_size <= WINDOW_SECTORS ? 1 : 2;
	char what[80];

	/* An ioctl fails whole at the end of a device; the other calls stop short. */
	if (!op->request && sector < size && sector + count > size)
		written = size - sector;

	snprintf(what, sizeof(what), "%s of %llu sectors at %llu", op->name, count, sector);
	for (int i = 0; i < windows; i++)
		fill_near(lands_on(ends[i]));

	errno = 0;
	if (perform(op, sector, count) != allowed)
		err(1, "%s was %s", what, allowed ? "refused" : "allowed");
	if (crosses && !allowed && errno != EIO)
		err(1, "%s did not fail with EIO", what);

	if (op->leaves == DISK) {
		for (__u64 i = 0; i < written; i++)
			expect(get_stamp(data, i), DISK, lands_on(sector + i), what);
		written = 0;
	}
	for (int i = 0; i < windows; i++)
		check_near(lands_on(ends[i]), op->leaves, sector, written, what);
}

static void try_around(const struct operation *op, __u64 boundary, __u64 block)
{
	/* The block layer cuts a discard that does not start on a granule at the next one. */
	__u64 reach = op->request == BLKDISCARD && !(boundary % GRANULE_SECTORS) ?
		      GRANULE_SECTORS : block;

	try(op, boundary, block, block);
	if (boundary) {
		try(op, boundary - block, block, block);
		try(op, boundary - reach, 2 * reach, block);
	}
}

int main(int argc, char **argv)
{
	size_t nr_operations = sizeof(operations) / sizeof(*operations) - 1;
	int option, block_bytes;

	while ((option = getopt(argc, argv, "sep")) != -1) {
		split |= option == 's';
		nr_operations = option == 'p' ? 3 : nr_operations + (option == 'e');
	}
	if (argc - optind != 6)
		errx(2, "usage: probe [-sep] MAPPED BACKING START NATIVE SIZE SHIFT");
	argv += optind;

	mapped = must_open(argv[0], O_RDWR | O_DIRECT);
	backing = must_open(argv[1], O_RDWR | O_DIRECT);
	start = number(argv[2]);
	native = number(argv[3]);
	size = number(argv[4]);
	shift = number(argv[5]);
	backing_size = size_sectors(backing);
	data = alloc_sectors(NEAR_SECTORS);
	window = alloc_sectors(WINDOW_SECTORS);

	if (size_sectors(mapped) != size)
		errx(1, "the device has %llu sectors, not %llu", size_sectors(mapped), size);
	if (ioctl(mapped, BLKSSZGET, &block_bytes))
		err(1, "BLKSSZGET");

	for (size_t i = 0; i < nr_operations; i++) {
		try_around(&operations[i], 0, block_bytes / SECTOR);
		try_around(&operations[i], size, block_bytes / SECTOR);
		if (native - shift < size)
			try_around(&operations[i], native - shift, block_bytes / SECTOR);
	}
	return 0;
}
