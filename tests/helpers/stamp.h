/* SPDX-License-Identifier: GPL-2.0-only */
/* Self-identifying sectors, and the I/O that the helpers share. */
#ifndef STAMP_H
#define STAMP_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fs.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define SECTOR		512
#define PAGE_SECTORS	((__u64)getpagesize() / SECTOR)

enum origin {
	ZERO,		/* all zeroes */
	DISK,		/* put on the backing device, at this sector of it */
	HOST,		/* written to the mapped device, at this sector of it */
	OTHER,
};

/* A sector is full of copies of one of these. */
struct stamp {
	__u64 origin;
	__u64 sector;
	__u64 epoch;	/* when it was written, for the race test */
	__u64 check;
};

/* Such that no mixture of two stamps passes; 0 for a stamp of zeroes */
static inline __u64 check_of(struct stamp stamp)
{
	const __u64 odd = 0x9e3779b97f4a7c15;

	return ((stamp.origin * odd + stamp.sector) * odd + stamp.epoch) * odd;
}

static inline void put_stamps(void *buffer, enum origin from, __u64 sector, size_t sectors,
			      __u64 epoch)
{
	struct stamp *to = buffer;

	for (; sectors--; sector++) {
		struct stamp stamp = { from, sector, epoch };

		stamp.check = check_of(stamp);
		for (size_t i = 0; i < SECTOR / sizeof(stamp); i++)
			*to++ = stamp;
	}
}

static inline struct stamp get_stamp(const char *buffer, size_t index)
{
	const struct stamp *stamp = (const void *)(buffer + index * SECTOR);

	if (memcmp(stamp, stamp + 1, SECTOR - sizeof(*stamp)))
		return (struct stamp) { OTHER };
	if (stamp->check != check_of(*stamp))
		return (struct stamp) { OTHER };
	return *stamp;
}

static inline int must_open(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static inline char *must_map(int fd, __u64 sectors, int protection)
{
	char *map = mmap(NULL, sectors * SECTOR, protection, MAP_SHARED, fd, 0);

	if (map == MAP_FAILED)
		err(1, "mmap");
	return map;
}

static inline char *alloc_sectors(size_t sectors)
{
	void *buffer;

	if (posix_memalign(&buffer, getpagesize(), sectors * SECTOR))
		errx(1, "out of memory");
	return buffer;
}

static inline void must_read(int fd, void *buffer, __u64 sector, size_t sectors)
{
	errno = 0;
	if (pread(fd, buffer, sectors * SECTOR, sector * SECTOR) != (ssize_t)sectors * SECTOR)
		err(1, "read of %zu sectors at %llu", sectors, sector);
}

static inline void must_write(int fd, const void *buffer, __u64 sector, size_t sectors)
{
	errno = 0;
	if (pwrite(fd, buffer, sectors * SECTOR, sector * SECTOR) != (ssize_t)sectors * SECTOR)
		err(1, "write of %zu sectors at %llu", sectors, sector);
}

static inline __u64 size_sectors(int fd)
{
	return lseek(fd, 0, SEEK_END) / SECTOR;
}

static inline __u64 number(const char *word)
{
	return strtoull(word, NULL, 0);
}

#endif
