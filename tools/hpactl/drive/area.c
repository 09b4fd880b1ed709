// SPDX-License-Identifier: GPL-2.0-only
/*
 * What import and export share. They reach the hidden area on the disk behind the drive,
 * so the drive shows no more of it while they run, or if they are killed.
 */

#include <signal.h>

#include "hpactl.h"

char chunk[CHUNK_BYTES] __attribute__((aligned(4096)));
static int interrupted;

/* A permanent hidden area is the one meant, even while a temporary cap hides more or less. */
uint64_t hidden_start(const struct drive *drive)
{
	return drive->nv_max_sectors < drive->native_sectors ? drive->nv_max_sectors :
							       drive->max_sectors;
}

/* @start_sector is set to where the drive starts on it. */
struct disk open_backing(const struct drive *drive, int flags, uint64_t *start_sector)
{
	const char *table = table_of(drive);
	struct disk disk = open_disk(node_of(parse_device(table)), flags);

	if (disk.number != parse_device(table))
		fail(EXIT_SYSTEM, "'%s' is not the disk behind %s", disk.path, drive->name);
	*start_sector = strtoull(strchr(table, ' '), NULL, 10);
	return disk;
}

/* Keep hide and an import from each other, by a byte of the mapped device that QEMU leaves. */
void lock_boundary(const struct disk *mapped, bool imports)
{
	struct flock lock = { .l_type = imports ? F_WRLCK : F_RDLCK, .l_len = 1 };

	if (fcntl(mapped->fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES))
		fail(EXIT_IN_USE, "%s is in use: another hpactl is working on its hidden area",
		     mapped->path);
}

static off_t area_bytes(const struct drive *drive)
{
	return (drive->native_sectors - hidden_start(drive)) * SECTOR_BYTES;
}

struct area find_area(const char *name)
{
	struct area area = { find_drive(name) };

	area.bytes = area_bytes(&area.drive);
	if (!area.bytes)
		fail(EXIT_REFUSED, "%s has no hidden area; make one with 'hpactl hide %s SIZE'",
		     area.drive.name, area.drive.name);
	return area;
}

/* Others can move the boundary by commands of their own, and the copy must not go on then. */
void check_area(struct area *area)
{
	uint64_t boundary = hidden_start(&area->drive);

	if (status_has_changed(&area->drive) &&
	    (!look_up(&area->drive, area->drive.name) || hidden_start(&area->drive) != boundary ||
	     area_bytes(&area->drive) != area->bytes || area->drive.closed))
		fail(EXIT_IN_USE, "another program has changed the hidden area of %s;\n"
		     "the copy is not complete", area->drive.name);
}

static void on_signal(int number)
{
	__atomic_store_n(&interrupted, number, __ATOMIC_RELAXED);
}

/* So that what is registered with atexit() runs. One that nohup ignores stays ignored. */
static void catch_signals(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ };
	struct sigaction catch = { .sa_handler = on_signal }, old;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(signals[i], &catch, NULL);
}

static bool is_held_by_us(const struct drive *drive)
{
	dev_t busy;

	return drive->sata_host >= 0 || count_partitions(drive, &busy);
}

void open_area(struct area *area, int flags, bool force)
{
	struct drive *drive = &area->drive;
	uint64_t start_sector;
	int fd;

	require_unlocked(drive);
	if (!force)
		require_unused(drive, "that could reach the hidden area meanwhile.\n"
			       "Stop it first, or add --force");

	/* A claim, ours or else another's, keeps the area from being brought up and mounted. */
	fd = open(drive->node, flags | O_EXCL | O_CLOEXEC);
	if (fd < 0)
		fd = must_open(drive->node, flags | (force || is_held_by_us(drive) ? 0 : O_EXCL));
	area->sata_fd = open(sata_path(drive) ?: "", O_RDONLY | O_EXCL | O_CLOEXEC);
	area->mapped = describe(fd, drive->path);
	lock_boundary(&area->mapped, flags != O_RDONLY);

	area->disk = open_backing(drive, flags | O_DIRECT, &start_sector);
	area->start = (start_sector + hidden_start(drive)) * SECTOR_BYTES;
	check_area(area);

	/* The drive may be showing the area, and have some of it in its cache. */
	must_sync(fd, drive->path);
	if (area->sata_fd >= 0)
		must_sync(area->sata_fd, sata_path(drive));
	catch_signals();
}

void check_signals(void)
{
	if (__atomic_load_n(&interrupted, __ATOMIC_RELAXED))
		fail(EXIT_SYSTEM, "interrupted; the copy is not complete");
}

void progress(off_t done, off_t total)
{
	static int shown = -1;
	int percent = done == total ? 100 : 100.0 * done / total;

	if (percent != shown && isatty(STDERR_FILENO))
		fprintf(stderr, "\r%3d%% of %s%s", percent, human(howmany(total, SECTOR_BYTES)),
			done == total ? "\n" : "");
	shown = percent;
	if (done < total)
		check_signals();
}
