// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and writing an open area. Offsets count from the area's start. The I/O is
 * direct, so it takes whole blocks and aligned buffers.
 */

#include <linux/fs.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/signals.h"
#include "base/text.h"
#include "drive/area-io.h"
#include "drive/backing.h"
#include "image/search.h"

#define MAX_ZERO_BYTES	(64 * CHUNK_BYTES)

struct walk start_walk(const struct area *area)
{
	return (struct walk) { area, open_holes(&area->disk) };
}

/* The first bytes from @at that may hold data; empty and at the area's end if none do */
struct extent data_from(struct walk *walk, off_t at)
{
	off_t start = walk->area->start;

	if (start + at >= walk->data.end)
		walk->data = next_data(&walk->holes, start + at, start + walk->area->bytes);
	return (struct extent) { MAX(walk->data.start - start, at), walk->data.end - start };
}

void end_walk(struct walk *walk)
{
	close_holes(&walk->holes);
}

/* The first byte from @from that is neither blank nor an old backup GPT, or else @end */
off_t find_data(const struct area *area, off_t from, off_t end)
{
	off_t block_bytes = area->disk.block_sectors * SECTOR_BYTES;
	uint64_t drive_start, found;
	struct disk backing = view_backing(&area->drive, &drive_start);

	found = first_data(&backing, (area->start + from) / SECTOR_BYTES,
			   (area->start + roundup(end, block_bytes)) / SECTOR_BYTES, true);
	end_view(&backing);
	return MIN((off_t)found * SECTOR_BYTES - area->start, end);
}

/* After a failure, read it block by block, so as to name the bad sector. */
void read_area(const struct area *area, char *data, off_t bytes, off_t at)
{
	off_t block_bytes = area->disk.block_sectors * SECTOR_BYTES, from = area->start + at;

	if (pread(area->disk.fd, data, bytes, from) == bytes)
		return;
	for (off_t done = 0; done < bytes; done += block_bytes) {
		check_signals();
		errno = ENODATA;
		if (pread(area->disk.fd, data + done, block_bytes, from + done) != block_bytes)
			fail_errno("cannot read sector %jd of %s (sector %jd of '%s')",
				   (intmax_t)(at + done) / SECTOR_BYTES, area->what,
				   (intmax_t)(from + done) / SECTOR_BYTES, area->disk.path);
	}
}

/* Every change of an area passes this. Return its place on the disk. */
static off_t place_of_write(struct area *area, off_t bytes, off_t at)
{
	if (at < 0 || bytes < 0 || bytes > area->bytes - at)
		fail(EXIT_UNSAFE, "refusing to write outside %s", area->what);
	check_area(area);
	return area->start + at;
}

/* The loop and nbd drivers can turn ENOSPC into EIO. */
static _Noreturn void fail_to_write(const struct area *area)
{
	fail(EXIT_SYSTEM, "cannot write %s of %s: %m%s", area->what, area->drive.name,
	     errno == EIO ? ".\nIf it is on an image, has its file system no space left?" : "");
}

void write_area(struct area *area, const char *data, off_t bytes, off_t at)
{
	off_t place = place_of_write(area, bytes, at);

	for (ssize_t n, done = 0; done < bytes; done += n) {
		n = pwrite(area->disk.fd, data + done, bytes - done, place + done);
		if (n <= 0)
			fail_to_write(area);
	}
	if (area->is_on_loop)
		verify_write(&area->disk, data, bytes, place);
}

/* Make zeroes without writing them. Return false if the disk cannot. */
bool punch_area(struct area *area, off_t bytes, off_t at)
{
	return !bytes || !fallocate(area->disk.fd, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
				    place_of_write(area, bytes, at), bytes);
}

void zero_area(struct area *area, off_t bytes, off_t at)
{
	for (off_t step; bytes; at += step, bytes -= step) {
		step = MIN(bytes, MAX_ZERO_BYTES);
		check_signals();
		if (!punch_area(area, step, at) &&
		    ioctl(area->disk.fd, BLKZEROOUT, (uint64_t []) { area->start + at, step }))
			fail_to_write(area);
	}
}

void sync_area(struct area *area)
{
	must_sync(area->disk.fd, area->disk.path);
	check_area(area);
}

void check_signals(void)
{
	if (is_interrupted(0))
		fail(EXIT_SYSTEM, "interrupted; the copy is not complete");
}

/* On a terminal. @label is empty, or ends with a space. */
void progress(const char *label, off_t done, off_t total)
{
	static int shown = -1;
	int percent = done == total ? 100 : 100.0 * done / total;

	if (percent != shown && isatty(STDERR_FILENO))
		fprintf(stderr, "\r%s%3d%% of %s%s", label, percent,
			human(howmany(total, SECTOR_BYTES)), done == total ? "\n" : "");
	shown = percent;
	if (done < total)
		check_signals();
}
