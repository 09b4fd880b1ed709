// SPDX-License-Identifier: GPL-2.0-only
/*
 * Crash at every point of a dm-log-writes log of metadata, and open what is left.
 *
 *   replay LOG METADATA NAME SECTORS ARGS
 *
 * Each mark in the log is a cap that SET MAX had reported as set; the first is
 * the cap before any. METADATA is overwritten, and ARGS is a table that uses it.
 */

#include "dm.h"

#define SLOT		4096
#define FIELD_BYTES	48
#define LOG_MARK	8

struct log_super {
	__u64 magic, version, nr_entries;
};

struct log_entry {
	__u64 sector, nr_sectors, flags, data_len;
	char mark[];
};

static const char *name, *args;
static __u64 sectors, old_cap, new_cap;
static char *image, *crashed;
static int metadata, points;

static struct log_entry *next_entry(struct log_entry *entry)
{
	return (void *)entry + (1 + entry->nr_sectors) * SECTOR;
}

static void open_crashed(void)
{
	__u64 cap;

	must_write(metadata, crashed, 0, 2 * SLOT / SECTOR);
	must(dm_simple(DM_DEV_CREATE, name, 0));
	must(dm_load(name, sectors, args));
	must(dm_resume(name));
	cap = value_of(dm_status(name, 0), " max_sectors=");
	if (cap != old_cap && cap != new_cap)
		errx(1, "crash %d: the cap is %llu, not %llu or %llu", points, cap, old_cap,
		     new_cap);
	must(dm_remove(name));
	points++;
}

/* Only the bytes @from to @to of a write land. */
static void tear(size_t at, const char *data, size_t from, size_t to)
{
	memcpy(crashed, image, 2 * SLOT);
	memcpy(crashed + at + from, data + from, to - from);
	open_crashed();
}

static void crash_during(size_t at, const char *data, bool is_first)
{
	char noise[SLOT];

	for (size_t cut = 0; cut < SLOT; cut += cut < FIELD_BYTES ? 3 : 1000) {
		tear(at, data, 0, cut);
		tear(at, data, cut, SLOT);
	}

	/* A first record with noise for its magic is somebody else's data. */
	for (size_t i = 0; i < SLOT; i++)
		noise[i] = i < SECTOR ? data[i] : random();
	tear(at, noise, 0, SLOT);
	if (!is_first)
		tear(at, memfrob(noise, SLOT), 0, SLOT);
}

int main(int argc, char **argv)
{
	struct log_entry *entry, *ahead, *end;
	struct log_super *super;
	int log, writes = 0;

	if (argc != 6)
		errx(2, "usage: replay LOG METADATA NAME SECTORS ARGS");
	log = must_open(argv[1], O_RDONLY | O_DIRECT);
	metadata = must_open(argv[2], O_RDWR | O_DIRECT);
	name = argv[3];
	sectors = number(argv[4]);
	args = argv[5];

	image = memset(alloc_sectors(2 * SLOT / SECTOR), 0, 2 * SLOT);
	crashed = alloc_sectors(2 * SLOT / SECTOR);
	super = (void *)alloc_sectors(size_sectors(log));
	must_read(log, super, 0, size_sectors(log));
	entry = (void *)super + SECTOR;
	for (end = entry; super->nr_entries--;)
		end = next_entry(end);

	for (; entry < end; entry = next_entry(entry)) {
		if (entry->flags & LOG_MARK && number(entry->mark)) {
			old_cap = number(entry->mark);
			new_cap = old_cap;
			tear(0, image, 0, 0);
		} else if (entry->nr_sectors) {
			if (entry->nr_sectors * SECTOR != SLOT)
				errx(1, "a write of %llu sectors", entry->nr_sectors);
			for (ahead = entry; !(ahead->flags & LOG_MARK);)
				ahead = next_entry(ahead);
			new_cap = number(ahead->mark);
			crash_during(entry->sector * SECTOR, (char *)entry + SECTOR, !writes++);
			memcpy(image + entry->sector * SECTOR, (char *)entry + SECTOR, SLOT);
		}
	}
	printf("%d\n", points);
	return 0;
}
