// SPDX-License-Identifier: GPL-2.0-only
/*
 * Swap a capped drive's table until a buffered write to its last native page has been
 * accepted in the moment when dm shows the native size. Print what fsync() then says.
 *
 *   swap_window NAME NATIVE
 */

#include <pthread.h>
#include <stdatomic.h>

#include "dm.h"

#define PAGE_SECTORS	8
#define MAX_SWAPS	5000

static atomic_bool accepted;
static __u64 native;
static int fd;

static void *writer(void *unused)
{
	char *data = alloc_sectors(PAGE_SECTORS);
	__u64 sector = native - PAGE_SECTORS;

	put_stamps(data, HOST, sector, PAGE_SECTORS, 0);
	while (pwrite(fd, data, PAGE_SECTORS * SECTOR, sector * SECTOR) < 0)
		usleep(1);
	accepted = true;
	return NULL;
}

int main(int argc, char **argv)
{
	char path[256], table[256];
	pthread_t thread;

	if (argc != 3)
		errx(2, "usage: swap_window NAME NATIVE");
	snprintf(path, sizeof(path), "/dev/mapper/%s", argv[1]);
	snprintf(table, sizeof(table), "%s", dm_status(argv[1], DM_STATUS_TABLE_FLAG));
	native = number(argv[2]);
	fd = must_open(path, O_RDWR);
	must(pthread_create(&thread, NULL, writer, NULL));

	/* Once more after that, for a write that was still under way when the moment ended */
	for (int swaps = 0, last = false; !last; swaps++) {
		if (swaps == MAX_SWAPS)
			errx(1, "no write was accepted");
		last = accepted;
		must(dm_load(argv[1], native, table));
		must(dm_simple(DM_DEV_SUSPEND, argv[1], DM_SKIP_LOCKFS_FLAG));
	}
	puts(fsync(fd) ? strerror(errno) : "Success");
	return 0;
}
