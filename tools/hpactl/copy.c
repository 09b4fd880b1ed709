// SPDX-License-Identifier: GPL-2.0-only
/*
 * import and export. They reach the hidden area by lifting the cap for a while,
 * which moves no data, works in every profile, and is refused under a lock.
 */

#include <linux/fs.h>
#include <signal.h>
#include <sys/ioctl.h>

#include "hpactl.h"

#define CHUNK_BYTES	(4 << 20)
#define HOLE_BYTES	4096

/* Where the hidden area is on the device, in bytes */
struct area {
	int fd;
	off_t start, bytes;
};

static char chunk[CHUNK_BYTES] __attribute__((aligned(4096)));
static int interrupted;

/* To be put right at exit */
static struct drive drive;
static uint64_t old_max_sectors;
static char *partial_file;

static void put_back(void)
{
	if (partial_file)
		unlink(partial_file);
	if (drive.max_sectors != old_max_sectors && !try_set_max(&drive, old_max_sectors, false)) {
		warnx("could not restore the size; run 'hpactl reset %s hard'", drive.name);
		_exit(EXIT_SYSTEM);
	}
}

static void on_signal(int number)
{
	__atomic_store_n(&interrupted, number, __ATOMIC_RELAXED);
}

static struct area find_area(const char *name)
{
	uint64_t boundary;

	drive = find_drive(name);
	boundary = drive.nv_max_sectors < drive.native_sectors ? drive.nv_max_sectors :
								 drive.max_sectors;
	if (boundary == drive.native_sectors)
		fail(EXIT_REFUSED, "%s has no hidden area; make one with 'hpactl hide %s SIZE'",
		     drive.name, drive.name);
	return (struct area) {
		.start = drive.offset ? 0 : boundary * SECTOR_BYTES,
		.bytes = (drive.native_sectors - boundary) * SECTOR_BYTES,
	};
}

static void open_area(struct area *area, int flags, bool force)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ };
	uint64_t end = (area->start + area->bytes) / SECTOR_BYTES;
	struct area now;

	if (!force)
		require_unused(&drive, "that could reach the hidden area meanwhile.\n"
			       "Stop it first, or add --force");

	/* A claim, ours or else a mount's, keeps offset mode from being switched. */
	area->fd = open(drive.node, flags | O_DIRECT | O_EXCL | O_CLOEXEC);
	if (area->fd < 0)
		area->fd = must_open(drive.node, flags | O_DIRECT | (force ? 0 : O_EXCL));
	now = find_area(drive.name);
	if (now.start != area->start || now.bytes != area->bytes)
		fail(EXIT_IN_USE, "another program has just changed %s; try again", drive.name);

	old_max_sectors = drive.max_sectors;
	atexit(put_back);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		signal(signals[i], on_signal);
	set_max(&drive, MAX(end, drive.max_sectors), false);
}

static void progress(off_t done, off_t total)
{
	static int shown = -1;
	int percent = done == total ? 100 : 100.0 * done / total;

	if (percent != shown && isatty(STDERR_FILENO))
		fprintf(stderr, "\r%3d%% of %s%s", percent, human(howmany(total, SECTOR_BYTES)),
			done == total ? "\n" : "");
	shown = percent;
	if (__atomic_load_n(&interrupted, __ATOMIC_RELAXED))
		fail(EXIT_SYSTEM, "interrupted; the copy is not complete");
}

/* A hole has to read back as zeroes, whatever was there. */
static void zero_range(const struct area *area, off_t at, off_t bytes)
{
	uint64_t range[] = { area->start + at, bytes };

	if (fallocate(area->fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, range[0], range[1]) &&
	    ioctl(area->fd, BLKZEROOUT, range))
		fail_errno("cannot write '%s'", drive.path);
}

/* Copy the hole or the data at @at, and return how many bytes that was. */
static off_t import_piece(const struct area *area, int fd, const char *path, off_t at, off_t size)
{
	off_t data = lseek(fd, at, SEEK_DATA), bytes = MIN(size - at, CHUNK_BYTES), padded;

	if (data < 0)
		data = errno == ENXIO ? size : at;
	if (data - at >= HOLE_BYTES) {
		bytes = MIN(data - at, 64 * CHUNK_BYTES) / HOLE_BYTES * HOLE_BYTES;
		zero_range(area, at, bytes);
		return bytes;
	}

	data = lseek(fd, data, SEEK_HOLE);
	if (data > at)
		bytes = MIN(bytes, roundup(data - at, HOLE_BYTES));
	padded = roundup(bytes, drive.block_sectors * SECTOR_BYTES);
	read_at(fd, chunk, bytes, at, path);
	memset(chunk + bytes, 0, padded - bytes);
	write_at(area->fd, chunk, padded, area->start + at, drive.path);
	return bytes;
}

void run_import(const struct request *request)
{
	struct area area = find_area(request->words[0]);
	const char *path = request->words[1];
	int fd = must_open(path, O_RDONLY | O_NONBLOCK);
	off_t size = lseek(fd, 0, SEEK_END);
	struct stat st;

	if (fstat(fd, &st) || !(S_ISREG(st.st_mode) || S_ISBLK(st.st_mode)) || size <= 0)
		fail(EXIT_USAGE, "'%s' is empty, or neither a file nor a block device", path);
	if (size > area.bytes)
		fail(EXIT_UNSAFE, "'%s' does not fit: it has %jd bytes, and the hidden area %jd",
		     path, (intmax_t)size, (intmax_t)area.bytes);
	if (drive.read_only)
		fail(EXIT_REFUSED, "%s is read-only", drive.name);

	open_area(&area, O_WRONLY, request->force);
	for (off_t at = 0; at < size; at += import_piece(&area, fd, path, at, size))
		progress(at, size);
	if (fsync(area.fd))
		fail_errno("cannot flush '%s'", drive.path);
	progress(size, size);
	printf("Copied '%s' to the hidden area of %s.\n", path, drive.name);
}

/* Write the runs of the chunk that are not zeroes. */
static void write_sparse(int fd, off_t at, off_t bytes, const char *path)
{
	off_t run = 0;

	for (off_t i = 0; i < bytes; i += HOLE_BYTES) {
		if (!is_zero(chunk + i, MIN(bytes - i, HOLE_BYTES)))
			continue;
		write_at(fd, chunk + run, i - run, at + run, path);
		run = i + HOLE_BYTES;
	}
	if (run < bytes)
		write_at(fd, chunk + run, bytes - run, at + run, path);
}

/* Return the file to replace, which for a link is the one that it points to. */
static const char *check_destination(const char *path, bool force)
{
	struct stat st;

	if (stat(path, &st))
		return path;
	if (!S_ISREG(st.st_mode))
		fail(EXIT_USAGE, "'%s' is not a regular file", path);
	if (st.st_size && !force)
		fail(EXIT_UNSAFE, "'%s' exists; add --force to replace it", path);
	lock_file(must_open(path, O_WRONLY), path, false);
	return realpath(path, NULL) ?: path;
}

void run_export(const struct request *request)
{
	struct area area = find_area(request->words[0]);
	const char *path = check_destination(request->words[1], request->force);
	char *name = text("%s.XXXXXX", path);
	int fd;

	open_area(&area, O_RDONLY, request->force);
	fd = mkstemp(name);
	if (fd < 0)
		fail_errno("cannot make '%s'", path);
	partial_file = name;

	for (off_t at = 0; at < area.bytes; at += CHUNK_BYTES) {
		off_t bytes = MIN(area.bytes - at, CHUNK_BYTES);

		progress(at, area.bytes);
		read_at(area.fd, chunk, bytes, area.start + at, drive.path);
		write_sparse(fd, at, bytes, path);
	}
	if (ftruncate(fd, area.bytes) || fsync(fd) || rename(name, path))
		fail_errno("cannot write '%s'", path);
	partial_file = NULL;
	sync_directory_of(path);
	progress(area.bytes, area.bytes);
	printf("Copied the hidden area of %s to '%s'.\n", drive.name, path);
}
