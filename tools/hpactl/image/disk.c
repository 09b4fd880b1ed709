// SPDX-License-Identifier: GPL-2.0-only
/* Opening an image or a block device, and keeping others from it. */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "hpactl.h"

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

/* The mapped device */
struct disk open_drive(const struct drive *drive, int flags)
{
	return describe(must_open(drive->node, flags), drive->path);
}

/* People bring failing disks. A check that cannot read one does not keep them from it. */
void read_disk(const struct disk *disk, void *data, size_t bytes, off_t offset)
{
	static bool warned;

	if (!disk->lenient) {
		read_at(disk->fd, data, bytes, offset, disk->path);
	} else if (pread(disk->fd, data, bytes, offset) != bytes) {
		if (!warned)
			warnx("'%s' cannot be read at byte %jd, so it is not fully checked",
			      disk->path, (intmax_t)offset);
		warned = true;
		memset(data, 0, bytes);
	}
}

/* The lock belongs to the open file, so a loop device keeps it. QEMU respects it too. */
void lock_file(int fd, const char *path, bool read_only)
{
	struct flock lock = { .l_type = read_only ? F_RDLCK : F_WRLCK };

	for (int tries = 0; fcntl(fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES);)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "'%s' is in use by a device or a virtual machine%s", path,
			     blame_server(path));
}

/* A descriptor that keeps a block device from being mounted, for whoever is to serve it */
int claim(const struct disk *disk, bool read_only)
{
	if (!disk->number)
		return disk->fd;
	return must_open(node_of(disk->number), (read_only ? O_RDONLY : O_RDWR) | O_EXCL);
}

/* For a table to use, if nobody else does. It stays open until exit. */
struct disk open_source(const char *path, bool read_only)
{
	struct disk disk = open_disk(path, read_only ? O_RDONLY : O_RDWR);

	/* Device-mapper shares a disk between its tables, so it would not object. */
	if (disk.number)
		close(must_open(path, O_RDONLY | O_EXCL));
	else
		lock_file(disk.fd, path, read_only);
	refuse_looped(&disk, read_only);
	return disk;
}
