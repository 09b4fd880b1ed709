// SPDX-License-Identifier: GPL-2.0-only
/*
 * Time changes of map, against the same change made by swapping a dm-linear table.
 *
 *   switch HPA_NAME LINEAR_NAME DISK SECTORS
 *
 * SECTORS is the size of both the user area and the hidden area. Each line of
 * output is a label, dm-linear's figure and ours.
 */

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

#include "../helpers/dm.h"
#include "../helpers/own_open.h"

#define ROUNDS 200

struct result {
	long median_us, worst_read_us;
};

static const char *disk;
static int fd;	/* the reader shares it, since any other open would stop a switch */
static __u64 sectors;
static atomic_long worst_read_us, reads;
static atomic_bool stop;

static long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static void *reader(void *unused)
{
	char *data = alloc_sectors(8);

	for (; !stop; reads++) {
		long began = now_us(), took;

		must_read(fd, data, 0, 8);
		took = now_us() - began;
		if (reads && took > worst_read_us)
			worst_read_us = took;
		/* An emulator that runs its CPUs in turn leaves this one only when it sleeps. */
		if (reads % 8 == 0)
			usleep(1);
	}
	return NULL;
}

static int swap_table(const char *name, __u64 start, __u64 length)
{
	char args[256];

	snprintf(args, sizeof(args), "%s %llu", disk, start);
	dm_prepare_load(name, "linear", length, args);
	return dm_send(DM_TABLE_LOAD) ?: dm_simple(DM_DEV_SUSPEND, name, DM_SUSPEND_FLAG) ?:
	       dm_resume(name);
}

static int move_linear(const char *name, bool on)
{
	return swap_table(name, on ? sectors : 0, sectors);
}

static int move_hpa(const char *name, bool on)
{
	return switch_by(fd, on);
}

static int cap_linear(const char *name, bool on)
{
	return swap_table(name, 0, on ? sectors / 2 : sectors);
}

static int cap_hpa(const char *name, bool on)
{
	return dm_set_max(name, on ? sectors / 2 : sectors, "volatile");
}

static int by_value(const void *a, const void *b)
{
	return *(const long *)a - *(const long *)b;
}

static struct result measure(int (*change)(const char *, bool), const char *name, bool loaded)
{
	long took[ROUNDS];
	pthread_t thread;
	char path[256];

	snprintf(path, sizeof(path), "/dev/mapper/%s", name);
	fd = must_open(path, O_RDONLY | O_DIRECT);
	stop = !loaded;
	reads = 0;
	worst_read_us = 0;
	must(pthread_create(&thread, NULL, reader, NULL));
	while (loaded && reads < 100)
		usleep(1000);

	for (int i = 0; i < ROUNDS; i++) {
		long began = now_us();

		must(change(name, i % 2 == 0));
		took[i] = now_us() - began;
		usleep(1000);
	}
	stop = true;
	pthread_join(thread, NULL);
	close(fd);
	qsort(took, ROUNDS, sizeof(*took), by_value);
	return (struct result) { took[ROUNDS / 2], worst_read_us };
}

int main(int argc, char **argv)
{
	struct result linear, ours;

	if (argc != 5)
		errx(2, "usage: switch HPA_NAME LINEAR_NAME DISK SECTORS");
	disk = argv[3];
	sectors = number(argv[4]);

	for (int loaded = 0; loaded < 2; loaded++) {
		linear = measure(move_linear, argv[2], loaded);
		ours = measure(move_hpa, argv[1], loaded);
		printf("Median switch, %s\t%ld\t%ld\n", loaded ? "under load" : "idle",
		       linear.median_us, ours.median_us);
	}

	linear = measure(cap_linear, argv[2], true);
	ours = measure(cap_hpa, argv[1], true);
	printf("Worst read during changes of cap\t%ld\t%ld\n", linear.worst_read_us,
	       ours.worst_read_us);
	return 0;
}
