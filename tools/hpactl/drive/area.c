// SPDX-License-Identifier: GPL-2.0-only
/*
 * What import and export share. They reach the hidden area on the disk behind the drive,
 * so the drive shows no more of it while they run, or if they are killed.
 */

#include "base/file.h"
#include "base/signals.h"
#include "base/text.h"
#include "drive/area.h"
#include "drive/backing.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/refusal.h"
#include "drive/sata-disk.h"
#include "drive/users.h"
#include "image/disk.h"
#include "image/loop.h"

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

/* An erase changes the map twice: it closes the drive, and opens it again. */
static bool may_have_erased(const struct drive *drive, uint32_t old_events)
{
	return (drive->extras & (HPA_HAS_SECURITY | HPA_HAS_SANITIZE)) &&
	       drive->events - old_events >= 2;
}

/* Another program can move the boundary or erase the drive, and the copy must not go on then. */
void check_area(struct area *area)
{
	struct drive *drive = &area->drive;
	uint64_t boundary = hidden_start(drive);
	uint32_t events = drive->events;

	if (status_has_changed(drive) &&
	    (!look_up(drive, drive->name) || hidden_start(drive) != boundary ||
	     area_bytes(drive) != area->bytes || drive->closed || may_have_erased(drive, events)))
		fail(EXIT_IN_USE, "another program has changed the hidden area of %s;\n"
		     "the copy is not complete", drive->name);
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
	area->is_on_loop = origin_of_disk(&area->disk).inode;
	area->start = (start_sector + hidden_start(drive)) * SECTOR_BYTES;
	check_area(area);

	/* The drive may be showing the area, and have some of it in its cache. */
	must_sync(fd, drive->path);
	if (area->sata_fd >= 0)
		must_sync(area->sata_fd, drive->path);
	handle_signals();
}

void check_signals(void)
{
	if (is_interrupted(0))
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
