// SPDX-License-Identifier: GPL-2.0-only
/* An open image or block device. */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/sysfs.h"
#include "image/disk.h"

struct disk describe(int fd, const char *path)
{
	struct disk disk = { fd, path };
	int block_bytes = SECTOR_BYTES;
	struct stat st;

	if (fstat(fd, &st) || (S_ISBLK(st.st_mode) && (ioctl(fd, BLKGETSIZE64, &st.st_size) ||
						       ioctl(fd, BLKSSZGET, &block_bytes))))
		fail_errno("cannot get the size of '%s'", path);
	disk.number = S_ISBLK(st.st_mode) ? st.st_rdev : 0;
	disk.bytes = st.st_size;
	disk.block_sectors = block_bytes / SECTOR_BYTES;
	disk.sectors = disk.bytes / block_bytes * disk.block_sectors;
	return disk;
}

struct disk open_disk(const char *path, int flags)
{
	struct stat st;

	if (!stat(path, &st) && !S_ISREG(st.st_mode) && !S_ISBLK(st.st_mode))
		fail(EXIT_USAGE, "'%s' is neither a file nor a block device", path);
	return describe(must_open(path, flags), path);
}

static unsigned int failures;

/* How often a lenient read has given zeroes in place of what it could not read */
unsigned int failed_reads(void)
{
	return failures;
}

/* People bring failing disks. A check that cannot read one does not keep them from it. */
void read_disk(const struct disk *disk, void *data, size_t bytes, off_t offset)
{
	offset += disk->start;
	if (!disk->lenient) {
		read_at(disk->fd, data, bytes, offset, disk->path);
	} else if (pread(disk->fd, data, bytes, offset) != bytes) {
		if (!failures++)
			warnx("'%s' cannot be read at byte %jd, so it is not fully checked",
			      disk->path, (intmax_t)offset);
		memset(data, 0, bytes);
	}
}

/*
 * If an image's file system fills up partway through a write, the loop device of newer kernels
 * drops the rest and reports success. So read it back. It must not be in the disk's cache.
 */
void verify_write(const struct disk *disk, const void *data, size_t bytes, off_t offset)
{
	static char found[1 << 20] __attribute__((aligned(4096)));

	for (size_t piece, done = 0; done < bytes; done += piece) {
		piece = MIN(bytes - done, sizeof(found));
		read_at(disk->fd, found, piece, offset + done, disk->path);
		if (memcmp(found, (const char *)data + done, piece))
			fail(EXIT_SYSTEM, "'%s' has not kept what was written to it.\n"
			     "No space left on the file system of its image?", disk->path);
	}
}

/* A descriptor that keeps a block device from being mounted, for whoever is to serve it */
int claim(const struct disk *disk, bool read_only)
{
	if (!disk->number)
		return disk->fd;
	return must_open(node_of(disk->number), (read_only ? O_RDONLY : O_RDWR) | O_EXCL);
}
