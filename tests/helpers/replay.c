// SPDX-License-Identifier: GPL-2.0-only
/*
 * Crash at every point of a dm-log-writes log, and open what is left.
 *
 *   replay LOG DISK NAME SECTORS STEP ARGS
 *
 * DISK has the metadata and then the drive's SECTORS, and ARGS is a table for those. Its
 * metadata is overwritten. A write of that is torn every STEP bytes, and has to leave the
 * status as it was before the write or as it is after.
 *
 * This prints each mark, and after each write the status and how much of the drive has
 * been written. The log has a plain write only once a flush has made it last.
 */

#include "dm.h"

#define SLOT		4096
#define SLOTS_SECTORS	(2 * SLOT / SECTOR)
#define FIELD_BYTES	160
#define LOG_MARK	8
#define STATUS_BYTES	1024

struct log_super {
	__u64 magic, version, nr_entries;
};

struct log_entry {
	__u64 sector, nr_sectors, flags, data_len;
	char mark[];
};

static const char *name, *args;
static __u64 sectors, step;
static char *image, *crashed;
static int disk, points;
static char before[STATUS_BYTES], after[STATUS_BYTES];

/* Read-only, so that a sanitize stays as it was stored. */
static void open_crashed(char *status)
{
	must_write(disk, crashed, 0, SLOTS_SECTORS);
	must(dm_simple(DM_DEV_CREATE, name, 0));
	dm_prepare_load(name, "hpa-offset", sectors, args);
	dm.head.flags = DM_READONLY_FLAG;
	must(dm_send(DM_TABLE_LOAD));
	must(dm_resume(name));
	strcpy(status, dm_status(name, 0));
	must(dm_remove(name));
	points++;
}

/* Only the bytes @from to @to of a write land. */
static void land(size_t at, const char *data, size_t from, size_t to, char *status)
{
	memcpy(crashed, image, 2 * SLOT);
	memcpy(crashed + at + from, data + from, to - from);
	open_crashed(status);
}

static void tear(size_t at, const char *data, size_t from, size_t to)
{
	char status[STATUS_BYTES];

	land(at, data, from, to, status);
	if (strcmp(status, before) && strcmp(status, after))
		errx(1, "crash %d: '%s' is neither '%s' nor '%s'", points, status, before, after);
}

static void crash_during(size_t at, const char *data, bool is_first)
{
	char noise[SLOT];

	strcpy(before, after);
	land(at, data, 0, SLOT, after);
	for (size_t cut = 1; cut < SLOT; cut += cut < FIELD_BYTES ? step : 2000) {
		tear(at, data, 0, cut);
		tear(at, data, cut, SLOT);
	}

	/* A first record with noise for its magic is somebody else's data. */
	for (size_t i = 0; i < SLOT; i++)
		noise[i] = i < SECTOR ? data[i] : random();
	tear(at, noise, 0, SLOT);
	if (!is_first)
		tear(at, memfrob(noise, SLOT), 0, SLOT);
	memcpy(image + at, data, SLOT);
}

int main(int argc, char **argv)
{
	__u64 written_sectors = 0;
	struct log_super *super;
	struct log_entry *entry;
	int log, records = 0;

	if (argc != 7)
		errx(2, "usage: replay LOG DISK NAME SECTORS STEP ARGS");
	log = must_open(argv[1], O_RDONLY | O_DIRECT);
	disk = must_open(argv[2], O_RDWR | O_DIRECT);
	name = argv[3];
	sectors = number(argv[4]);
	step = number(argv[5]);
	args = argv[6];

	image = memset(alloc_sectors(SLOTS_SECTORS), 0, 2 * SLOT);
	crashed = alloc_sectors(SLOTS_SECTORS);
	super = (void *)alloc_sectors(size_sectors(log));
	must_read(log, super, 0, size_sectors(log));
	land(0, image, 0, 0, after);

	for (entry = (void *)super + SECTOR; super->nr_entries--;
	     entry = (void *)entry + (1 + entry->nr_sectors) * SECTOR) {
		if (entry->flags & LOG_MARK) {
			printf("mark=%.*s\n", (int)entry->data_len, entry->mark);
			written_sectors = 0;
			continue;
		}
		if (!entry->nr_sectors)
			continue;
		if (entry->sector >= SLOTS_SECTORS)
			written_sectors += entry->nr_sectors;
		else if (entry->nr_sectors * SECTOR == SLOT)
			crash_during(entry->sector * SECTOR, (char *)entry + SECTOR, !records++);
		else
			errx(1, "a write of %llu sectors", entry->nr_sectors);
		printf("%s written=%s\n", after,
		       written_sectors == sectors ? "all" : written_sectors ? "part" : "none");
	}
	fprintf(stderr, "note: %d crash points\n", points);
	return 0;
}
