// SPDX-License-Identifier: GPL-2.0-only
/* export. */

#include "base/file.h"
#include "base/text.h"
#include "base/undo.h"
#include "cli/request.h"
#include "commands/commands.h"
#include "drive/area-io.h"
#include "drive/area.h"
#include "image/disk.h"
#include "image/holes.h"
#include "image/source.h"

struct output {
	int fd;
	const char *path;
	bool sparse;		/* an empty file; anything else is written in order */
};

static char *partial_file;

static void remove_partial_file(void)
{
	unlink(partial_file);
}

/* Write the runs of the chunk that are not zeroes. */
static void write_sparse(const struct output *out, off_t at, off_t bytes)
{
	off_t run = 0;

	for (off_t i = 0; i < bytes; i += HOLE_BYTES) {
		if (!is_zero(chunk + i, MIN(bytes - i, HOLE_BYTES)))
			continue;
		write_at(out->fd, chunk + run, i - run, at + run, out->path);
		run = i + HOLE_BYTES;
	}
	if (run < bytes)
		write_at(out->fd, chunk + run, bytes - run, at + run, out->path);
}

static void write_stream(const struct output *out, off_t bytes)
{
	for (ssize_t n, done = 0; done < bytes; done += MAX(n, 0)) {
		check_signals();
		n = write(out->fd, chunk + done, bytes - done);
		if (n < 0 && errno != EINTR)
			fail_errno("cannot write '%s'", out->path);
	}
}

static void copy_area(struct area *area, const struct output *out)
{
	off_t leap = roundup(area->bytes / 100, CHUNK_BYTES) ?: CHUNK_BYTES;	/* for progress */
	struct walk walk = start_walk(area);

	for (off_t bytes, at = 0; at < area->bytes; at += bytes) {
		struct extent data = data_from(&walk, at);

		progress("", at, area->bytes);
		if (at < data.start && out->sparse) {
			bytes = MIN(data.start - at, leap);
			continue;
		}
		bytes = MIN((at < data.start ? data.start : data.end) - at, CHUNK_BYTES);
		if (at < data.start)
			memset(chunk, 0, bytes);
		else
			read_area(area, chunk, bytes, at);
		if (out->sparse)
			write_sparse(out, at, bytes);
		else
			write_stream(out, bytes);
	}
	end_walk(&walk);
	check_area(area);

	if (out->sparse && (ftruncate(out->fd, area->bytes) || lseek(out->fd, 0, SEEK_END) < 0))
		fail_errno("cannot write '%s'", out->path);
	must_sync(out->fd, out->path);
}

static void export_to_stdout(struct area *area, bool force)
{
	struct output out = { STDOUT_FILENO, "standard output" };
	struct stat st;

	if (isatty(out.fd))
		fail(EXIT_USAGE, "standard output is a terminal; send it to a pipe or a file");
	out.sparse = !fstat(out.fd, &st) && S_ISREG(st.st_mode) && !st.st_size &&
		     !lseek(out.fd, 0, SEEK_CUR) && !(fcntl(out.fd, F_GETFL) & O_APPEND);
	fcntl(out.fd, F_SETPIPE_SZ, 1 << 20);

	open_area(area, O_RDONLY, force ? ANYBODY : NOBODY_AT_FIRST);
	copy_area(area, &out);
	progress("", area->bytes, area->bytes);
}

/* Return the file to replace, which for a link is the one that it points to. */
static const char *check_destination(const char *path, bool force)
{
	struct disk old;
	struct stat st;

	if (stat(path, &st))
		return path;
	if (!S_ISREG(st.st_mode))
		fail(EXIT_USAGE, "'%s' is not a regular file; give - to write to standard output",
		     path);
	if (st.st_size && !force)
		fail(EXIT_UNSAFE, "'%s' exists; add --force to replace it", path);
	old = open_disk(path, O_RDWR);
	refuse_used(&old, false);
	return realpath(path, NULL) ?: path;
}

static void export_to_file(struct area *area, const char *path, bool force)
{
	struct output out = { .path = check_destination(path, force), .sparse = true };
	char *name = text("%s.XXXXXX", out.path);

	open_area(area, O_RDONLY, force ? ANYBODY : NOBODY_AT_FIRST);
	out.fd = mkostemp(name, O_CLOEXEC);
	if (out.fd < 0)
		fail_errno("cannot make '%s'", out.path);
	partial_file = name;
	push_undo(remove_partial_file);

	copy_area(area, &out);
	if (rename(name, out.path))
		fail_errno("cannot write '%s'", out.path);
	cancel_undo(remove_partial_file);
	sync_directory_of(out.path);
	progress("", area->bytes, area->bytes);
	printf("Copied %s of %s to '%s'.\n", area->what, area->drive.name, out.path);
}

void run_export(const struct request *request)
{
	struct area area = find_area(request->words[0], area_named(request->area));

	if (strcmp(request->words[1], "-"))
		export_to_file(&area, request->words[1], request->force);
	else
		export_to_stdout(&area, request->force);
}
