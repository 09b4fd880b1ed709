// SPDX-License-Identifier: GPL-2.0-only
/* Turning an image or a block device into something that a table can name. */

#include <linux/fs.h>
#include <linux/loop.h>
#include <linux/major.h>
#include <sys/ioctl.h>

#include "hpactl.h"

#define LOOP_CONTROL		"/dev/loop-control"
#define LOOP_CONTROL_MINOR	237

/* The lock belongs to the open file, so a loop device keeps it. QEMU respects it too. */
void lock_file(int fd, const char *path, bool read_only)
{
	struct flock lock = { .l_type = read_only ? F_RDLCK : F_WRLCK };

	for (int tries = 0; fcntl(fd, F_OFD_SETLK, &lock) && (errno == EAGAIN || errno == EACCES);)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "'%s' is in use by a device or a virtual machine", path);
}

/* The loop device goes when its last user does: this process, or the mapped device. */
static int make_loop(int fd, const char *path, bool read_only)
{
	struct loop_config config = {
		.fd = fd,
		.info.lo_flags = LO_FLAGS_AUTOCLEAR | (read_only ? LO_FLAGS_READ_ONLY : 0),
	};
	int control, loop, number;

	/* Opening this loads the loop driver. Without udev, nobody has made it yet. */
	mknod(LOOP_CONTROL, S_IFCHR | 0600, makedev(MISC_MAJOR, LOOP_CONTROL_MINOR));
	control = must_open(LOOP_CONTROL, O_RDWR);
	snprintf((char *)config.info.lo_file_name, LO_NAME_SIZE, "%s", path);

	for (int tries = 0;; close(loop)) {
		number = ioctl(control, LOOP_CTL_GET_FREE);
		if (number < 0)
			fail_errno("cannot get a loop device");
		loop = must_open(text("/dev/loop%d", number), read_only ? O_RDONLY : O_RDWR);
		if (!ioctl(loop, LOOP_CONFIGURE, &config))
			break;
		/* Somebody else may have taken it first. */
		if (errno != EBUSY || !keep_waiting(&tries))
			fail_errno("cannot set up a loop device for '%s'", path);
	}
	close(control);
	return loop;
}

/* What this opens stays open until exit. */
struct backing attach(const char *path, bool read_only)
{
	struct backing backing;
	int fd, block_bytes;
	uint64_t bytes;
	struct stat st;

	if (!stat(path, &st) && !S_ISREG(st.st_mode) && !S_ISBLK(st.st_mode))
		fail(EXIT_USAGE, "'%s' is neither a file nor a block device", path);
	fd = must_open(path, read_only ? O_RDONLY : O_RDWR);
	if (!fstat(fd, &st) && S_ISREG(st.st_mode)) {
		lock_file(fd, path, read_only);
		fd = make_loop(fd, path, read_only);
	} else {
		/* Device-mapper shares a disk between its tables, so it would not object. */
		close(must_open(path, O_RDONLY | O_EXCL));
	}

	if (fstat(fd, &st) || ioctl(fd, BLKGETSIZE64, &bytes) || ioctl(fd, BLKSSZGET, &block_bytes))
		fail_errno("cannot get the size of '%s'", path);
	if (!bytes)
		fail(EXIT_USAGE, "'%s' is empty; give it a size with 'truncate -s'", path);
	backing.number = st.st_rdev;
	backing.sectors = bytes / SECTOR_BYTES;
	backing.block_sectors = block_bytes / SECTOR_BYTES;
	return backing;
}
