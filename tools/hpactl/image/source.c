// SPDX-License-Identifier: GPL-2.0-only
/* Opening the disk that a drive is to use, and keeping other users away from it. */

#include "base/file.h"
#include "base/named-lock.h"
#include "base/retry.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "image/disk.h"
#include "image/loop.h"
#include "image/server.h"
#include "image/source.h"

/* The lock belongs to the open file, so a loop device keeps it. QEMU respects it too. */
void lock_file(int fd, const char *path, bool read_only)
{
	struct flock lock = { .l_type = read_only ? F_RDLCK : F_WRLCK };

	for (int tries = 0; fcntl(fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES);)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "'%s' is in use by a device or a virtual machine%s", path,
			     blame_server(path));
}

/* Fail if anything else uses the disk. A file stays locked for as long as it is open. */
void refuse_used(const struct disk *disk, bool read_only)
{
	/* Device-mapper shares a disk between its tables, so it would not object. */
	if (disk->number)
		close(must_open(disk->path, O_RDONLY | O_EXCL));
	else
		lock_file(disk->fd, disk->path, read_only);
	refuse_looped(disk, read_only);
}

/* Open a disk for a table to use. It stays open until exit. */
struct disk open_source(const char *path, bool read_only)
{
	struct disk disk = open_disk(path, read_only ? O_RDONLY : O_RDWR);
	struct origin origin = origin_of_disk(&disk);

	/* The kernel refuses it too, but cannot tell through a loop device or before we write. */
	if (!origin.inode && strcmp(sysfs(origin.device, "queue/zoned") ?: "none", "none"))
		fail(EXIT_REFUSED, "'%s' is zoned, and a drive has to write anywhere", path);

	/* Until the table holds the disk, nothing else shows that it is taken. */
	await_named_lock(text("disk %s %ju", device_word(origin.device), (uintmax_t)origin.inode),
			 path);
	refuse_used(&disk, read_only);
	return disk;
}
