// SPDX-License-Identifier: GPL-2.0-only
/*
 * Change a drive's map at random while threads write to it and read ahead, and
 * watch the image behind it for a sector in the wrong place.
 *
 *   race [-mod] [-s SEED] [-t SECONDS] NAME IMAGE START NATIVE CHANGES
 *
 * It goes on for CHANGES, and for SECONDS, and prints how many changes and writes
 * there were. Any other open would stop a switch, so the threads and the switches
 * share one. The writes are buffered, or with -o direct.
 * With -m, direct and buffered writes go to the same pages. Linux then
 * sends some direct ones through the cache, and a change may be refused as busy.
 * With -d, all I/O and some switches go through the drive's SATA disk.
 */

#include <glob.h>
#include <pthread.h>
#include <time.h>

#include "dm.h"
#include "ledger.h"
#include "own_open.h"

#define WRITERS		4

/* Between commands this is @newest, and during one the map before. */
static atomic_int oldest;
static atomic_int nr_writes, landed;
static atomic_bool stop;

static char path[256], table[256], disk_pattern[64];
static const char *name;
static bool mixed, direct, by_sata;
static int shared = -1;

/* The SATA disk that the drive has now, or -1 */
static int open_disk(int flags)
{
	glob_t found = {};
	char node[64];
	int fd = -1;

	if (!glob(disk_pattern, 0, NULL, &found)) {
		snprintf(node, sizeof(node), "/dev%s", strrchr(found.gl_pathv[0], '/'));
		fd = open(node, flags);
	}
	globfree(&found);
	return fd;
}

/* Not by lseek(): a buffered write that spans the removal gives that a size again. */
static bool is_gone(int fd)
{
	__u64 bytes = 0;

	ioctl(fd, BLKGETSIZE64, &bytes);
	return !bytes;
}

/* Between two commands, so that @map can tell whose disk it is. -1 once the race is over. */
static int open_current_disk(int flags, int *map)
{
	for (; !stop; usleep(1000)) {
		int fd;

		*map = oldest;
		fd = *map == newest ? open_disk(flags) : -1;
		if (fd >= 0 && *map == newest)
			return fd;
		close(fd);
	}
	return -1;
}

static void *writer(void *arg)
{
	unsigned int index = (long)arg, seed = index;
	int flags = O_RDWR | (index & 1 ? O_DIRECT : 0), disk = 0;
	int fd = by_sata ? open_current_disk(flags, &disk) : shared;
	char *data = alloc_sectors(PAGE_SECTORS);
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(index / 2 % sysconf(_SC_NPROCESSORS_ONLN), &cpus);
	sched_setaffinity(0, sizeof(cpus), &cpus);

	while (!stop && nr_writes < MAX_WRITES - WRITERS) {
		__u64 column = mixed ? index / 2 : index;
		__u64 page = rand_r(&seed) % (native / PAGE_SECTORS / WRITERS) * WRITERS + column;
		__u64 skip = rand_r(&seed) % 2 ? rand_r(&seed) % PAGE_SECTORS : 0;
		__u64 sector = page * PAGE_SECTORS + skip, count = skip ? 1 : PAGE_SECTORS;
		int id = nr_writes++;

		put_stamps(data, HOST, sector, count, id);
		writes[id].first = oldest;
		writes[id].disk = disk;
		if (mixed)
			fcntl(fd, F_SETFL, flags);
		landed += pwrite(fd, data, count * SECTOR, sector * SECTOR) > 0;
		writes[id].last = newest;
		usleep(1000);

		/* It goes on writing to a disk for as long as the kernel lets it. */
		if (by_sata && is_gone(fd)) {
			close(fd);
			fd = open_current_disk(flags, &disk);
		}
	}
	if (by_sata)
		close(fd);
	return NULL;
}

/* A page that this caches wrongly goes to the disk with the next short write. */
static void *reader(void *unused)
{
	while (!stop) {
		int fd = by_sata ? must_open(path, O_RDONLY) : shared;

		posix_fadvise(fd, 0, native * SECTOR, POSIX_FADV_WILLNEED);
		if (by_sata)
			close(fd);
		usleep(by_sata ? 20000 : 1000);
	}
	return NULL;
}

static bool reaches(const struct map *map, __u64 at)
{
	return at >= start && at < start + native &&
	       (at - start + native - map->shift) % native < map->size;
}

static _Noreturn void report(const struct stamp *stamp, __u64 at)
{
	bool is_write = stamp->origin == HOST && stamp->check == check_of(*stamp);

	for (int i = newest > 8 ? newest - 8 : 1; i <= newest; i++)
		warnx("map %d: size %llu, shift %llu", i, maps[i].size, maps[i].shift);
	if (is_write)
		warnx("written from map %d to map %d", writes[stamp->epoch].first,
		      writes[stamp->epoch].last);
	errx(1, "change %d: sector %llu holds %llu:%llu", newest, at, stamp->origin, stamp->sector);
}

/* With @before, also check that what is out of reach has not changed since then. */
static void scan(int image, char *now, const char *before)
{
	must_read(image, now, 0, native + 2 * start);
	for (__u64 at = 0; at < native + 2 * start; at++) {
		const struct stamp *stray = find_stray(now + at * SECTOR, at);

		if (stray)
			report(stray, at);
		if (before && !reaches(&maps[newest], at) &&
		    memcmp(now + at * SECTOR, before + at * SECTOR, SECTOR))
			errx(1, "change %d: protected sector %llu was written", newest, at);
	}
}

static __u64 between(__u64 least, __u64 most)
{
	return least + random() % (most - least + 1);
}

static int set_max(bool nonvolatile)
{
	/* The search for partitions would pass the end of a smaller disk, and lift its cap. */
	__u64 least = by_sata ? 4 * PAGE_SECTORS : 1, edge = by_sata ? 4 : 1;

	/* The stored cap is the wrap point, which the page cache needs aligned. */
	if (nonvolatile)
		return dm_set_max(name, between(edge, native / PAGE_SECTORS - edge) * PAGE_SECTORS,
				  "nonvolatile");
	return dm_set_max(name, random() % 2 ? native : between(least, native), "volatile");
}

/* Without a sync, so that dirty pages stay across it */
static int suspend_and_resume(void)
{
	return dm_simple(DM_DEV_SUSPEND, name, DM_SUSPEND_FLAG | DM_SKIP_LOCKFS_FLAG) ?:
	       dm_resume(name);
}

/* The drive refuses it while the disk has cached writes. */
static int switch_through_disk(void)
{
	int fd = open_disk(O_RDONLY), error;

	fsync(fd);
	error = switch_by(fd, !maps[newest - 1].shift);
	close(fd);
	/* This waits for the next disk. */
	return error ?: dm_message(name, "identify");
}

/* HDIO_DRIVE_CMD has one errno for every refusal. */
static int switch_to(bool on)
{
	int error;

	if (by_sata)
		return dm_message(name, on ? "enable_offset" : "disable_offset");
	error = switch_by(shared, on);
	return error && strstr(dm_status(name, 0), "reason=in-use") ? EBUSY : error;
}

/* A message for a reset could not end offset mode. */
static int send_reset(const char *kind, int scope)
{
	return !by_sata && maps[newest - 1].shift ? reset_by(shared, scope) :
						    dm_message(name, "reset %s", kind);
}

static int change(int kind)
{
	if (by_sata && kind < 3)
		return kind ? switch_through_disk() : dm_message(name, "replug_sata");

	switch (kind) {
	case 0 ... 5:
		return set_max(false);
	case 6 ... 11:
		return switch_to(kind < 10);
	case 12:
		return send_reset(random() % 2 ? "hard" : "power", SG_SCSI_RESET_BUS);
	case 13:
		return dm_message(name, "set_features 0xcc") ?:
		       send_reset("soft", SG_SCSI_RESET_DEVICE);
	case 14:
		return suspend_and_resume();
	default:
		return dm_load(name, native, table) ?: suspend_and_resume();
	}
}

static struct map read_map(void)
{
	const char *status = dm_status(name, 0);

	return (struct map) {
		value_of(status, " max_sectors="),
		strstr(status, "offset=on") ? value_of(status, "nv_max_sectors=") : 0,
	};
}

int main(int argc, char **argv)
{
	pthread_t threads[WRITERS + 1];
	char *settled, *now;
	int image, changes, option, refused = 0;
	time_t end = 0;

	while ((option = getopt(argc, argv, "mods:t:")) != -1) {
		mixed |= option == 'm';
		direct |= option == 'o';
		by_sata |= option == 'd';
		if (option == 's')
			srandom(number(optarg));
		if (option == 't')
			end = time(NULL) + number(optarg);
	}
	argv += optind;
	if (argc - optind != 5)
		errx(2,
		     "usage: race [-mod] [-s SEED] [-t SECONDS] NAME IMAGE START NATIVE CHANGES");
	name = argv[0];
	image = must_open(argv[1], O_RDONLY);
	start = number(argv[2]);
	native = number(argv[3]);
	changes = number(argv[4]);
	settled = alloc_sectors(native + 2 * start);
	now = alloc_sectors(native + 2 * start);
	snprintf(path, sizeof(path), "/dev/mapper/%s", name);
	snprintf(table, sizeof(table), "%s", dm_status(name, DM_STATUS_TABLE_FLAG));
	snprintf(disk_pattern, sizeof(disk_pattern), "/sys/class/scsi_disk/%llu:*/device/block/*",
		 value_of(dm_status(name, 0), " sata="));

	if (!by_sata)
		shared = must_open(path, O_RDWR | (direct ? O_DIRECT : 0));
	maps[++newest] = read_map();
	oldest++;
	for (long i = 0; i < WRITERS; i++)
		must(pthread_create(&threads[i], NULL, writer, (void *)i));
	must(pthread_create(&threads[WRITERS], NULL, reader, NULL));

	while (newest <= MAX_CHANGES && (newest <= changes || time(NULL) < end)) {
		bool store = !maps[newest].shift && random() % 16 == 0 &&
			     strstr(dm_status(name, 0), "nv_set=allowed");

		newest++;
		errno = store ? set_max(true) : change(random() % 16);
		/* A disk whose size is stale takes writes that can never be written out. */
		if (errno && !(mixed && errno == EBUSY) && !(by_sata && errno == EIO))
			err(1, "change %d", newest);
		refused += !!errno;
		maps[newest] = read_map();
		oldest++;

		scan(image, settled, NULL);
		usleep(by_sata ? 20000 : 2000);
		scan(image, now, settled);
	}

	stop = true;
	for (int i = 0; i <= WRITERS; i++)
		pthread_join(threads[i], NULL);
	fsync(must_open(path, O_RDONLY));
	scan(image, now, settled);
	printf("%d %d\n", newest - 1 - refused, landed);
	return 0;
}
