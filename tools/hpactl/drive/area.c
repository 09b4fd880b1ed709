// SPDX-License-Identifier: GPL-2.0-only
/*
 * Opening an area of a drive for a copy. It is reached on the disk behind the drive, so
 * the drive shows no more of it while the copy runs, or if that is killed.
 */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/signals.h"
#include "base/text.h"
#include "base/undo.h"
#include "drive/area.h"
#include "drive/backing.h"
#include "drive/drive.h"
#include "drive/mapper.h"
#include "drive/partitions.h"
#include "drive/refusal.h"
#include "drive/sata-disk.h"
#include "drive/sata.h"
#include "drive/users.h"
#include "drive/view.h"
#include "image/disk.h"
#include "image/loop.h"
#include "image/source.h"

static const struct {
	const char *name, *what;
} kinds[] = {
	[USER_AREA] = { "user", "the user area" },
	[HPA_AREA] = { "hpa", "the hidden area" },
	[DCO_AREA] = { "dco", "the overlay's area" },
};

static struct area *written;

/* Keep hide and a copy from each other, by a byte of the mapped device that QEMU leaves. */
void lock_boundary(const struct disk *mapped, bool writes)
{
	struct flock lock = { .l_type = writes ? F_WRLCK : F_RDLCK, .l_len = 1 };

	if (fcntl(mapped->fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES))
		fail(EXIT_IN_USE, "%s is in use: another hpactl is working on its hidden area",
		     mapped->path);
}

/* For the value of --area, which may be NULL */
enum area_kind area_named(const char *name)
{
	for (enum area_kind kind = 0; kind < NR_AREAS; kind++)
		if (!strcmp(name ?: "hpa", kinds[kind].name))
			return kind;
	fail(EXIT_USAGE, "an area is 'user', 'hpa' or 'dco', not '%s'", name);
}

/* On the medium. An area ends where the next starts. */
static off_t start_of(const struct drive *drive, enum area_kind kind)
{
	uint64_t sectors[] = {
		0, hidden_start(drive), drive->native_sectors, drive->medium_sectors,
	};

	return sectors[kind] * SECTOR_BYTES;
}

static off_t bytes_of(const struct drive *drive, enum area_kind kind)
{
	return start_of(drive, kind + 1) - start_of(drive, kind);
}

struct area find_area(const char *name, enum area_kind kind)
{
	struct area area = { kind, kinds[kind].what, find_drive(name) };

	area.bytes = bytes_of(&area.drive, kind);
	if (!area.bytes && kind == DCO_AREA)
		fail(EXIT_REFUSED, "%s has no overlay; 'hpactl create' makes one with --dco SIZE",
		     area.drive.name);
	if (!area.bytes)
		fail(EXIT_REFUSED, "%s has no hidden area; make one with 'hpactl hide %s SIZE'",
		     area.drive.name, area.drive.name);
	return area;
}

/* Another area of the same drive. It shares the descriptors of the one that is @open. */
struct area area_beside(const struct area *open, enum area_kind kind)
{
	struct area area = *open;

	area.kind = kind;
	area.what = kinds[kind].what;
	area.start += start_of(&area.drive, kind) - start_of(&area.drive, open->kind);
	area.bytes = bytes_of(&area.drive, kind);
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
	struct drive now = area->drive;

	if (!status_has_changed(&now))
		return;
	if (!look_up(&now, now.name) || now.closed || may_have_erased(&now, area->drive.events) ||
	    start_of(&now, area->kind) != start_of(&area->drive, area->kind) ||
	    bytes_of(&now, area->kind) != area->bytes)
		fail(EXIT_IN_USE, "another program has changed %s of %s;\n"
		     "the copy is not complete", area->what, now.name);
	area->drive = now;
}

static bool is_held_by_us(const struct drive *drive)
{
	dev_t busy;

	return drive->sata_host >= 0 || count_partitions(drive, &busy);
}

/* A claim, ours or else another's, keeps the area from being brought up and mounted. */
static void claim_drive(struct area *area, int flags, enum sharing sharing)
{
	struct drive *drive = &area->drive;
	const char *sata = sata_path(drive);
	int fd = open(drive->node, flags | O_EXCL | O_CLOEXEC);

	if (fd < 0 && errno == EBUSY && sharing > ANYBODY && !is_held_by_us(drive))
		fail(EXIT_IN_USE, "%s is in use: it is mounted, or a program holds it",
		     drive->name);
	area->mapped = describe(fd < 0 ? must_open(drive->node, flags) : fd, drive->path);
	if (sata && sharing >= NO_HOLDER)
		area->sata_fd = must_open(sata, O_RDONLY | O_EXCL);
	else if (sata)
		area->sata_fd = open(sata, O_RDONLY | O_EXCL | O_CLOEXEC);
}

/* QEMU claims nothing, but heeds a lock on the node that it opens. Without udev there are two. */
static void keep_qemu_out(struct area *area)
{
	struct stat node, named;

	lock_file(area->mapped.fd, area->drive.path, false);
	if (fstat(area->mapped.fd, &node) || stat(area->drive.path, &named) ||
	    (node.st_dev == named.st_dev && node.st_ino == named.st_ino))
		return;
	area->named_fd = must_open(area->drive.path, O_RDWR);
	lock_file(area->named_fd, area->drive.path, false);
}

bool is_shown(const struct area *area)
{
	const struct drive *drive = &area->drive;

	if (area->kind == HPA_AREA)
		return drive->offset || drive->max_sectors > hidden_start(drive);
	return area->kind == USER_AREA;
}

/* This also runs after a failure: no cache must keep what the area used to hold. */
void close_written_area(void)
{
	struct drive *drive = &written->drive;

	cancel_undo(close_written_area);
	ioctl(written->mapped.fd, BLKFLSBUF);
	close(written->mapped.fd);
	close(written->sata_fd);
	close(written->named_fd);
	if (!look_up(drive, drive->name))
		return;
	if (is_shown(written))
		follow_sata(drive, true);
	if (is_shown(written) || wants_partitions(drive))
		follow_view(drive);
}

/* With O_RDWR, @area has to last until close_written_area() or the program's end. */
void open_area(struct area *area, int flags, enum sharing sharing)
{
	struct drive *drive = &area->drive;
	uint64_t start_sector;

	if (flags != O_RDONLY && drive->read_only)
		fail(EXIT_REFUSED, "%s is read-only", drive->name);
	require_open(drive);
	if (sharing != ANYBODY_EVEN_IF_FROZEN)
		require_unlocked(drive);
	if (area->kind == DCO_AREA && strstr(status_value(drive, "freezes"), "dco"))
		refuse(drive, "frozen", EXIT_REFUSED);
	if (sharing == NOBODY)
		require_unused(drive, "stop that first");
	else if (sharing == NOBODY_AT_FIRST)
		require_unused(drive, text("that could reach %s meanwhile.\n"
					   "Stop it first, or add --force", area->what));

	area->sata_fd = -1;
	area->named_fd = -1;
	if (sharing >= NO_HOLDER)
		remove_partitions(drive);
	claim_drive(area, flags, sharing);
	lock_boundary(&area->mapped, flags != O_RDONLY);
	if (flags != O_RDONLY) {
		written = area;
		push_undo(close_written_area);
	}
	if (sharing >= NO_HOLDER)
		keep_qemu_out(area);

	area->disk = open_backing(drive, flags | O_DIRECT, &start_sector);
	area->is_on_loop = origin_of_disk(&area->disk).inode;
	area->start = start_sector * SECTOR_BYTES + start_of(drive, area->kind);
	check_area(area);

	/* The drive may be showing the area, and have some of it in its cache. */
	must_sync(area->mapped.fd, drive->path);
	if (area->sata_fd >= 0)
		must_sync(area->sata_fd, drive->path);
	handle_signals();
}
