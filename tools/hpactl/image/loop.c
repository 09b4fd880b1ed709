// SPDX-License-Identifier: GPL-2.0-only
/* Loop devices: making one, and finding what others are on. */

#include <linux/fs.h>
#include <linux/loop.h>
#include <linux/magic.h>
#include <linux/major.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/vfs.h>

#include "base/file.h"
#include "base/retry.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "image/disk.h"
#include "image/loop.h"

#define LOOP_CONTROL		"/dev/loop-control"
#define LOOP_CONTROL_MINOR	237

/*
 * The loop device goes when its last user does: this process, or the mapped device.
 * Until its descriptor is unlocked, udev leaves it alone.
 */
struct disk make_loop(const struct disk *disk, unsigned int block_sectors, bool read_only)
{
	struct loop_config config = {
		.fd = claim(disk, read_only),
		.block_size = block_sectors * SECTOR_BYTES,
		.info.lo_flags = LO_FLAGS_AUTOCLEAR | (read_only ? LO_FLAGS_READ_ONLY : 0),
	};
	int control, loop, number;

	/* Opening this loads the loop driver. Without udev, nobody has made it yet. */
	mknod(LOOP_CONTROL, S_IFCHR | 0600, makedev(MISC_MAJOR, LOOP_CONTROL_MINOR));
	control = must_open(LOOP_CONTROL, O_RDWR);
	snprintf((char *)config.info.lo_file_name, LO_NAME_SIZE, "%s", disk->path);

	for (int tries = 0;; close(loop)) {
		number = ioctl(control, LOOP_CTL_GET_FREE);
		if (number < 0)
			fail_errno("cannot get a loop device");
		loop = must_open(text("/dev/loop%d", number), read_only ? O_RDONLY : O_RDWR);
		flock(loop, LOCK_EX | LOCK_NB);
		if (!ioctl(loop, LOOP_CONFIGURE, &config))
			break;
		/* Somebody else may have taken it first. */
		if (errno != EBUSY || !keep_waiting(&tries))
			fail_errno("cannot set up a loop device for '%s'", disk->path);
	}
	close(control);
	return describe(loop, disk->path);
}

/*
 * Whether a direct write to the file fails as a whole if there is no room for a part of it. It
 * does not if it goes through the cache after all: in btrfs and XFS for a part of a block, and in
 * ext4 without extents or with data=journal.
 */
static bool reports_no_room(int fd)
{
	struct statfs fs;
	struct statx st;
	int flags;

	if (fstatfs(fd, &fs) || fs.f_type != EXT4_SUPER_MAGIC)
		return false;
	return !ioctl(fd, FS_IOC_GETFLAGS, &flags) && (flags & FS_EXTENT_FL) &&
	       !statx(fd, "", AT_EMPTY_PATH, STATX_DIOALIGN, &st) && st.stx_dio_offset_align;
}

/*
 * If the file under a loop device takes only part of a write, the loop device reports success.
 * Return whether direct I/O has put an end to that, for a @loop that we have made on @image.
 */
bool use_direct_io(const struct disk *loop, const struct disk *image)
{
	return !image->number && reports_no_room(image->fd) &&
	       !ioctl(loop->fd, LOOP_SET_DIRECT_IO, 1);
}

static bool ask_loop(dev_t number, struct loop_info64 *info)
{
	int fd = open(node_of(number), O_RDONLY | O_CLOEXEC);
	bool answered = fd >= 0 && !ioctl(fd, LOOP_GET_STATUS64, info);

	if (fd >= 0)
		close(fd);
	return answered;
}

/* The block device under a loop device, or 0 */
dev_t below_loop(dev_t number)
{
	struct loop_info64 info;

	return sysfs(number, "loop/backing_file") && ask_loop(number, &info) ? info.lo_rdevice : 0;
}

struct origin origin_of(dev_t number)
{
	struct origin origin = { number };
	struct loop_info64 info;
	const char *path;

	do {
		if (sysfs(origin.device, "partition")) {
			origin.offset += sysfs_number(origin.device, "start") * SECTOR_BYTES;
			origin.device = parse_device(sysfs(origin.device, "../dev"));
		}
		path = sysfs(origin.device, "loop/backing_file");
		if (!path || !ask_loop(origin.device, &info))
			return origin;
		origin.offset += info.lo_offset;
		origin.device = info.lo_rdevice;
	} while (origin.device);
	return (struct origin) { info.lo_device, info.lo_inode, path, origin.offset };
}

struct origin origin_of_disk(const struct disk *disk)
{
	struct stat st;

	if (disk->number)
		return origin_of(disk->number);
	return fstat(disk->fd, &st) ? (struct origin) {} : (struct origin) { st.st_dev, st.st_ino };
}

static bool overlaps(dev_t loop, const struct origin *ours, off_t bytes)
{
	struct origin theirs = origin_of(loop);

	return theirs.device == ours->device && theirs.inode == ours->inode &&
	       theirs.offset < ours->offset + bytes &&
	       ours->offset < theirs.offset + sysfs_number(loop, "size") * SECTOR_BYTES;
}

static void refuse_claimed(const struct disk *disk, dev_t loop)
{
	const char *node = node_of(loop);
	int fd;

	/* A device that has just been removed lets go a moment later. */
	for (int tries = 0; (fd = open(node, O_RDONLY | O_EXCL | O_CLOEXEC)) < 0 && errno == EBUSY;)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "'%s' is in use through %s, which is mounted or held",
			     disk->path, node);
	if (fd >= 0)
		close(fd);
}

/* That device would go round the cap, and have a cache of its own. */
static void refuse_second_way(const struct disk *disk, dev_t loop, const struct origin *ours)
{
	for (int tries = 0; overlaps(loop, ours, disk->bytes);)
		if (!keep_waiting(&tries))
			fail(EXIT_IN_USE, "'%s' can also be reached through %s.\n"
			     "Run 'losetup -d %s' first", disk->path, node_of(loop), node_of(loop));
}

/* The kernel grants a write lease only on a file that nobody else has open. */
static bool is_only_user(int fd)
{
	/* Whoever opens the file meanwhile sends us a signal. This one is ignored. */
	if (fcntl(fd, F_SETSIG, SIGURG) || fcntl(fd, F_SETLEASE, F_WRLCK))
		return false;
	return !fcntl(fd, F_SETLEASE, F_UNLCK);
}

/* A mount through a loop device takes no lock, and does not claim what is below. */
void refuse_looped(const struct disk *disk, bool read_only)
{
	struct origin ours = origin_of_disk(disk);

	/* This spares most images the search, which grows with the number of loop devices. */
	if (!disk->number && is_only_user(disk->fd))
		return;

	for (dev_t *loop = find_devices("/sys/block/loop*/loop/.."); *loop; loop++) {
		dev_t *parts;

		if (read_only && sysfs_number(*loop, "ro"))
			continue;
		if (!overlaps(*loop, &ours, disk->bytes))
			continue;

		/* The whole counts as claimed if any partition is, even one that is not ours. */
		parts = partitions_of(*loop);
		if (!*parts)
			refuse_claimed(disk, *loop);
		for (; *parts; parts++)
			if (overlaps(*parts, &ours, disk->bytes))
				refuse_claimed(disk, *parts);
		if (!disk->number)
			refuse_second_way(disk, *loop, &ours);
	}
}
