// SPDX-License-Identifier: GPL-2.0-only
/* import. */

#include "base/file.h"
#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area-io.h"
#include "drive/area.h"
#include "image/disk.h"
#include "image/format.h"
#include "image/holes.h"
#include "image/serve.h"
#include "saved/overwrite.h"

#define MAX_HOLE_BYTES	(64 * CHUNK_BYTES)	/* for progress */

static const struct area *half_written;

static void tell_what_is_left(void)
{
	warnx("the import has not ended, and has overwritten some of what %s held.\n"
	      "Run it again, with --force", half_written->what);
}

/* Just before the first write, so that a refusal until then has changed nothing */
static void begin(struct area *area)
{
	begin_import(area);
	half_written = area;
	push_undo(tell_what_is_left);
}

/* Write @bytes of @data, or of zeroes if that is NULL. @data has room to pad the last block. */
static void put(struct area *area, off_t at, char *data, off_t bytes)
{
	off_t padded = roundup(bytes, area->drive.block_sectors * SECTOR_BYTES);

	clear_the_way(area, at + padded);
	if (data && !is_zero(data, bytes)) {
		memset(data + bytes, 0, padded - bytes);
		write_area(area, data, padded, at);
	} else {
		zero_area(area, padded, at);
	}
}

static void blank_the_rest(struct area *area, off_t bytes)
{
	off_t at = roundup(bytes, area->drive.block_sectors * SECTOR_BYTES);

	put(area, at, NULL, area->bytes - at);
}

static void warn_of(const struct format *format, const char *path, const struct area *area)
{
	if (!format)
		return;
	warnx("'%s' is %s, and is copied as it is.\nFor the disk in it, %s", path, format->what,
	      format->name ? text("import the file with --format %s", format->name) :
			     text("unpack it with '%s'; 'hpactl import %s -' reads a pipe",
				  format->unpack, area->drive.name));
}

static void copy_disk(struct area *area, const struct disk *from)
{
	struct holes holes = open_holes(from);
	struct extent data = {};

	for (off_t bytes, at = 0; at < from->bytes; at += bytes) {
		progress("", at, from->bytes);
		if (at >= data.end)
			data = next_data(&holes, at, from->bytes);
		if (at < data.start) {
			bytes = MIN(data.start - at, MAX_HOLE_BYTES);
			put(area, at, NULL, bytes);
		} else {
			bytes = MIN(data.end - at, CHUNK_BYTES);
			read_at(from->fd, chunk, bytes, at, from->path);
			put(area, at, chunk, bytes);
		}
	}
	close_holes(&holes);
}

/* Fewer than @bytes only at the end */
static off_t read_stream(int fd, off_t bytes, const char *path)
{
	off_t done = 0;

	for (ssize_t n = 1; n && done < bytes; done += MAX(n, 0)) {
		check_signals();
		n = read(fd, chunk + done, bytes - done);
		if (n < 0 && errno != EINTR)
			fail_errno("cannot read '%s'; the copy is not complete", path);
	}
	/* Ctrl-C also ends the program at the other end, which looks like the end of its data. */
	check_signals();
	return done;
}

/* Return how long it was. */
static off_t copy_stream(struct area *area, int fd, const char *path, bool examine)
{
	off_t at = 0, bytes = CHUNK_BYTES;

	fcntl(fd, F_SETPIPE_SZ, 1 << 20);
	for (; bytes == CHUNK_BYTES && at < area->bytes; at += bytes) {
		progress("", at, area->bytes);
		bytes = read_stream(fd, MIN(area->bytes - at, CHUNK_BYTES), path);
		if (!at && !bytes)
			fail(EXIT_USAGE, "'%s' is empty", path);
		if (!at && examine)
			warn_of(format_of_head(chunk, bytes), path, area);
		if (!at)
			begin(area);
		if (bytes)
			put(area, at, chunk, bytes);
	}
	if (at == area->bytes && read_stream(fd, 1, path))
		fail(EXIT_UNSAFE, "'%s' does not fit: it is too long for %s.\n"
		     "That now holds its first %jd bytes", path, area->what, (intmax_t)at);
	return at;
}

/* Can its size be known, and its holes? */
static bool is_whole_disk(int fd, const char *path)
{
	struct stat st;

	if (fstat(fd, &st))
		fail_errno("cannot read '%s'", path);
	if (S_ISREG(st.st_mode) || S_ISBLK(st.st_mode))
		return !lseek(fd, 0, SEEK_CUR);
	if (isatty(fd) || (fd != STDIN_FILENO && !S_ISFIFO(st.st_mode)))
		fail(EXIT_USAGE, "'%s' is neither a file, a block device nor a pipe", path);
	return false;
}

static struct disk open_image(int fd, const char *path, const char *format, const struct area *area)
{
	struct disk from = describe(fd, path);

	if (needs_server(format))
		from = serve(&from, format, true);
	if (!from.bytes)
		fail(EXIT_USAGE, "'%s' is empty", path);
	if (from.bytes > area->bytes)
		fail(EXIT_UNSAFE, "'%s' does not fit: it has %jd bytes, and %s %jd", path,
		     (intmax_t)from.bytes, area->what, (intmax_t)area->bytes);
	return from;
}

/* --force does not reach an area that is mounted, or that a virtual machine runs from. */
static enum sharing sharing_for(const struct area *area, bool force)
{
	if (area->kind == USER_AREA)
		return NOBODY;
	if (!force)
		return NOBODY_AT_FIRST;
	return is_shown(area) ? NO_HOLDER : ANYBODY;
}

void run_import(const struct request *request)
{
	bool piped = !strcmp(request->words[1], "-"), served = needs_server(request->format);
	const char *path = piped ? "standard input" : request->words[1];
	struct area area = find_area(request->words[0], area_named(request->area));
	int fd = piped ? STDIN_FILENO : must_open(path, O_RDONLY);
	bool whole = is_whole_disk(fd, path);
	bool force = request->force || request->replace_all;
	struct disk from = {};

	if (served && (piped || !whole))
		fail(EXIT_USAGE, "--format %s needs a file, not a pipe", request->format);
	if (whole)
		from = open_image(fd, path, request->format, &area);

	open_area(&area, O_RDWR, sharing_for(&area, force));
	if (!force)
		require_blank(&area, whole ? from.bytes : area.bytes);
	if (whole) {
		if (!request->format)
			warn_of(format_of(&from), path, &area);
		begin(&area);
		copy_disk(&area, &from);
		close(from.fd);
	} else {
		from.bytes = copy_stream(&area, fd, path, !request->format);
	}
	if (request->replace_all)
		blank_the_rest(&area, from.bytes);
	sync_area(&area);
	end_import(&area, from.bytes);
	cancel_undo(tell_what_is_left);
	progress("", from.bytes, from.bytes);
	close_written_area();
	printf("Copied '%s' to %s of %s.\n", path, area.what, area.drive.name);
}
