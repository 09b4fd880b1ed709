// SPDX-License-Identifier: GPL-2.0-only
/* A look at the hidden area that takes no lock, for the status and for virtual machines. */

#include <endian.h>
#include <poll.h>
#include <signal.h>
#include <zstd.h>

#include "base/program.h"
#include "base/sysfs.h"
#include "base/undo.h"
#include "drive/backing.h"
#include "drive/refusal.h"
#include "drive/view.h"
#include "saved/preview.h"

/* Enough for a disk to spin up */
#define PATIENCE_MS	30000

bool starts_frame(const char *sector)
{
	uint32_t magic;

	memcpy(&magic, sector, sizeof(magic));
	return le32toh(magic) == ZSTD_MAGICNUMBER || le32toh(magic) == ZSTD_MAGIC_SKIPPABLE_START;
}

/* A disk for UEFI has one too. */
bool is_boot_sector(const char *sector)
{
	return !memcmp(sector + 510, "\x55\xaa", 2) && !starts_frame(sector);
}

/*
 * Where the part of the hidden area begins that is provably the copies'. @first_sector is the
 * one that the record names. A frame starts there, unless a system has been written over it.
 */
off_t start_of_copies(const struct copy *copy, const char *first_sector)
{
	return starts_frame(first_sector) ? copy->first : copy->offset;
}

/* Of the sector at byte @at. Direct I/O takes the whole block. */
static bool read_sector(const struct drive *drive, int fd, char *sector, off_t at)
{
	static char block[4096] __attribute__((aligned(4096)));
	ssize_t bytes = drive->block_sectors * SECTOR_BYTES;

	if (pread(fd, block, bytes, at - at % bytes) != bytes)
		return false;
	memcpy(sector, block + at % bytes, SECTOR_BYTES);
	return true;
}

static struct preview read_preview(const struct drive *drive, int fd, uint64_t start_sector)
{
	off_t start = (start_sector + hidden_start(drive)) * SECTOR_BYTES;
	off_t bytes = (drive->native_sectors - hidden_start(drive)) * SECTOR_BYTES;
	struct preview preview = { .copy.state = UNKNOWN_COPY, .system_end = bytes };
	char sector[SECTOR_BYTES], last[SECTOR_BYTES];
	struct copy copy;

	preview.has_system = read_sector(drive, fd, sector, start) && is_boot_sector(sector);
	if (!read_sector(drive, fd, sector, start + inner_record_end(bytes) - SECTOR_BYTES) ||
	    !read_sector(drive, fd, last, start + bytes - SECTOR_BYTES))
		return preview;
	copy = choose_record(sector, last);
	if (copy.state == WHOLE_COPY && is_for_drive(&copy, drive)) {
		if (!read_sector(drive, fd, sector, start + copy.first))
			return preview;
		preview.system_end = start_of_copies(&copy, sector);
	}
	preview.copy = copy;
	return preview;
}

static bool may_read(const struct drive *drive, dev_t backing)
{
	return !drive->closed && !drive->suspended && !sysfs_number(backing, "dm/suspended");
}

/* People ask for the status of a disk that has stalled. So a child reads, and can be left. */
struct preview preview_of(const struct drive *drive)
{
	struct preview preview = { .copy.state = UNKNOWN_COPY };
	const char *node;
	uint64_t start;
	dev_t backing;
	int ends[2];
	pid_t child;

	if (hidden_start(drive) == drive->native_sectors)
		return (struct preview) {};
	backing = find_backing(drive, &start);
	node = node_of(backing);
	if (!may_read(drive, backing) || pipe2(ends, O_CLOEXEC))
		return preview;

	child = fork_afresh();
	if (!child) {
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		preview = read_preview(drive, open(node, O_RDONLY | O_DIRECT), start);
		_exit(write(ends[1], &preview, sizeof(preview)) < 0);
	}
	close(ends[1]);
	if (poll(&(struct pollfd) { ends[0], POLLIN }, 1, PATIENCE_MS) > 0 &&
	    read(ends[0], &preview, sizeof(preview)) > 0)
		wait_for(child);
	else if (child > 0)
		kill(child, SIGKILL);
	close(ends[0]);
	return preview;
}

/* The size of the hidden system's disk, which ends where the copies begin */
uint64_t hidden_system_sectors(struct drive *drive, bool whole_disk)
{
	struct preview preview;

	require_finished(drive, HIDDEN_IMPORT_UNFINISHED);
	/* Without a permanent cap there is no offset mode, as the drive will say. */
	if (whole_disk || drive->nv_max_sectors == drive->native_sectors)
		return offset_sectors(drive, whole_disk);

	require_open(drive);
	preview = preview_of(drive);
	if (preview.copy.state == UNKNOWN_COPY || preview.copy.state == NEWER_COPY)
		fail(EXIT_UNSAFE, "cannot tell where the saved copy of %s begins, so the hidden\n"
		     "system could overwrite it. --whole-disk shows everything", drive->name);
	if (!preview.system_end)
		fail(EXIT_UNSAFE, "the hidden area of %s holds the saved copy, and no system.\n"
		     "Import one first. --whole-disk shows everything", drive->name);
	return preview.system_end / SECTOR_BYTES;
}
