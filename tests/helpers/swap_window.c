// SPDX-License-Identifier: GPL-2.0-only
/*
 * Swap a capped drive's table until a buffered write to its last native page has been
 * accepted in the moment when dm shows the native size. Print what fsync() then says.
 *
 *   swap_window NAME NATIVE [SOURCE]
 *
 * With SOURCE, a device on top of a suspended one, a second write follows from a mapping
 * of SOURCE, and so outlasts its swap. This then prints "stalled", and waits for it.
 */

#include <pthread.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "dm.h"

#define MAX_SWAPS	5000

static atomic_bool accepted, stalled;
static __u64 native;
static int fd;

/* Only the writer reads the source, and only once its write has passed the check of the size. */
static bool writer_is_stalled(int source_fd)
{
	char path[64], counts[64] = "";
	struct stat st;
	int file;

	must(fstat(source_fd, &st) ? errno : 0);
	snprintf(path, sizeof(path), "/sys/dev/block/%u:%u/inflight", major(st.st_rdev),
		 minor(st.st_rdev));
	file = must_open(path, O_RDONLY);
	must(read(file, counts, sizeof(counts) - 1) < 0 ? errno : 0);
	close(file);
	return atoi(counts);
}

static void write_until_accepted(const char *data)
{
	while (pwrite(fd, data, PAGE_SECTORS * SECTOR, (native - PAGE_SECTORS) * SECTOR) < 0) {
		if (stalled)
			err(1, "the write that stalled");
		usleep(1);
	}
}

static void *writer(void *source)
{
	char *data = alloc_sectors(PAGE_SECTORS);

	put_stamps(data, HOST, native - PAGE_SECTORS, PAGE_SECTORS, 0);
	write_until_accepted(data);
	accepted = true;
	if (source)
		write_until_accepted(source);
	return NULL;
}

int main(int argc, char **argv)
{
	char path[256], table[256], *source = NULL;
	int source_fd = -1;
	pthread_t thread;

	if (argc != 3 && argc != 4)
		errx(2, "usage: swap_window NAME NATIVE [SOURCE]");
	snprintf(path, sizeof(path), "/dev/mapper/%s", argv[1]);
	snprintf(table, sizeof(table), "%s", dm_status(argv[1], DM_STATUS_TABLE_FLAG));
	native = number(argv[2]);
	fd = must_open(path, O_RDWR);
	if (argv[3]) {
		source_fd = must_open(argv[3], O_RDONLY);
		source = must_map(source_fd, PAGE_SECTORS, PROT_READ);
	}
	must(pthread_create(&thread, NULL, writer, source));

	/* Once more after that, for a write that was still under way when the moment ended */
	for (int swaps = 0, last = false; !last; swaps++) {
		if (swaps == MAX_SWAPS)
			errx(1, "no write was accepted");
		last = argv[3] ? writer_is_stalled(source_fd) : accepted;
		must(dm_load(argv[1], native, table));
		must(dm_simple(DM_DEV_SUSPEND, argv[1], DM_SKIP_LOCKFS_FLAG));
	}
	if (argv[3]) {
		stalled = true;
		puts("stalled");
		fflush(stdout);
		must(pthread_join(thread, NULL));
		return 0;
	}
	puts(fsync(fd) ? strerror(errno) : "Success");
	return 0;
}
