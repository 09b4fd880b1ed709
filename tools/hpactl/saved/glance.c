// SPDX-License-Identifier: GPL-2.0-only
/* A look at the hidden area that takes no lock, for the status and the boot menu. */

#include <endian.h>
#include <poll.h>
#include <signal.h>
#include <zstd.h>

#include "base/program.h"
#include "base/sysfs.h"
#include "base/undo.h"
#include "drive/backing.h"
#include "saved/glance.h"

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

static struct glance read_ends(const struct drive *drive, const char *node, uint64_t start)
{
	static char block[4096] __attribute__((aligned(4096)));
	ssize_t bytes = drive->block_sectors * SECTOR_BYTES;
	off_t end = (start + drive->native_sectors) * SECTOR_BYTES;
	struct glance glance = { .copy.state = UNKNOWN_COPY };
	int fd = open(node, O_RDONLY | O_DIRECT);

	if (pread(fd, block, bytes, (start + hidden_start(drive)) * SECTOR_BYTES) == bytes)
		glance.has_system = is_boot_sector(block);
	if (pread(fd, block, bytes, end - bytes) == bytes)
		glance.copy = parse_record(block + bytes - SECTOR_BYTES);
	close(fd);
	return glance;
}

static bool may_read(const struct drive *drive, dev_t backing)
{
	return !drive->closed && !drive->suspended && !sysfs_number(backing, "dm/suspended");
}

/* People ask for the status of a disk that has stalled. So a child reads, and can be left. */
struct glance glance_at(const struct drive *drive)
{
	struct glance glance = { .copy.state = UNKNOWN_COPY };
	const char *node;
	uint64_t start;
	dev_t backing;
	int ends[2];
	pid_t child;

	if (hidden_start(drive) == drive->native_sectors)
		return (struct glance) {};
	backing = find_backing(drive, &start);
	node = node_of(backing);
	if (!may_read(drive, backing) || pipe2(ends, O_CLOEXEC))
		return glance;

	child = fork_afresh();
	if (!child) {
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		glance = read_ends(drive, node, start);
		_exit(write(ends[1], &glance, sizeof(glance)) < 0);
	}
	close(ends[1]);
	if (poll(&(struct pollfd) { ends[0], POLLIN }, 1, PATIENCE_MS) > 0 &&
	    read(ends[0], &glance, sizeof(glance)) > 0)
		wait_for(child);
	else if (child > 0)
		kill(child, SIGKILL);
	close(ends[0]);
	return glance;
}
