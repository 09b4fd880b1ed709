/* SPDX-License-Identifier: GPL-2.0-only */
/* For tests in C: a drive on a loop device full of self-identifying sectors. */
#ifndef FIXTURE_H
#define FIXTURE_H

#include <linux/loop.h>
#include <sys/sysmacros.h>

#include "dm.h"
#include "kselftest_harness.h"

#define NAME "hpa-test-ioctl"

/* In sectors */
enum { NATIVE = 1024, USER = 768, HIDDEN = NATIVE - USER, START = 8, TOTAL = NATIVE + 2 * START };

static char backing_path[32], *image;
static char drive_path[32];
static int backing;

static inline void fill_backing(void)
{
	put_stamps(image, DISK, 0, TOTAL, 0);
}

static inline int changed_sectors(void)
{
	int count = 0;

	for (int i = 0; i < TOTAL; i++) {
		const struct stamp *stamp = (void *)(image + i * SECTOR);

		count += stamp->origin != DISK || stamp->sector != i;
	}
	return count;
}

/* Did the host's @sector land on this sector of the backing device? */
static inline bool holds(int at, int sector)
{
	return get_stamp(image, at).origin == HOST && get_stamp(image, at).sector == sector;
}

/* The loop device goes by itself when it is last closed. */
static inline void make_backing(void)
{
	int control = must_open("/dev/loop-control", O_RDWR);
	struct loop_config config = { memfd_create(NAME, 0), .info.lo_flags = LO_FLAGS_AUTOCLEAR };

	must(ftruncate(config.fd, TOTAL * SECTOR) ? errno : 0);
	image = must_map(config.fd, TOTAL, PROT_READ | PROT_WRITE);
	fill_backing();
	sprintf(backing_path, "/dev/loop%d", ioctl(control, LOOP_CTL_GET_FREE));
	backing = must_open(backing_path, O_RDWR);
	must(ioctl(backing, LOOP_CONFIGURE, &config) ? errno : 0);
}

static inline void reload(const char *options, __u32 flags)
{
	char args[128];

	snprintf(args, sizeof(args), "%s %d %s", backing_path, START, options);
	dm_prepare_load(NAME, "hpa-offset", NATIVE, args);
	dm.head.flags = flags;
	must(dm_send(DM_TABLE_LOAD));
	must(dm_resume(NAME));
	sprintf(drive_path, "/dev/dm-%u", minor(dm.head.dev));
}

static inline int open_drive(int flags)
{
	return must_open(drive_path, flags);
}

FIXTURE(drive)
{
	int fd;
};

FIXTURE_SETUP(drive)
{
	make_backing();
	must(dm_simple(DM_DEV_CREATE, NAME, 0));
	reload("3 max_sectors 768 ephemeral", 0);
	self->fd = open_drive(O_RDWR);
}

/* The plain kind is skipped after a failed assertion. */
FIXTURE_TEARDOWN_PARENT(drive)
{
	close(self->fd);
	EXPECT_EQ(dm_remove(NAME), 0);
}

#endif
