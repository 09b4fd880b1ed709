// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which parts of a disk are known to be zeroes, without reading them. The image behind
 * it can tell. Where there is any doubt, all of it is data.
 */

#include <json-c/json.h>
#include <signal.h>

#include "base/program.h"
#include "base/text.h"
#include "image/disk.h"
#include "image/holes.h"
#include "image/loop.h"
#include "image/server.h"

#define FOR_EVER	(INT64_MAX / 2)

static int open_origin(const struct origin *origin)
{
	int fd = open(origin->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct stat st;

	if (fd < 0)
		return -1;
	if (!fstat(fd, &st) && st.st_dev == origin->device && st.st_ino == origin->inode)
		return fd;
	close(fd);
	return -1;
}

/* From the server and not the file, which may lag behind it or have been replaced */
static void start_map(struct holes *holes, const struct server *server)
{
	const char *uri = text("nbd+unix:///?socket=%s", server->socket);
	const char * const argv[] = { "qemu-img", "map", "--output=json", "-f", "raw", uri, NULL };
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return;
	holes->mapper = start_program(argv, -1, ends[1], -1, false);
	close(ends[1]);
	holes->map = fdopen(ends[0], "r");
}

struct holes open_holes(const struct disk *disk)
{
	struct holes holes = { -1 };
	struct origin origin;
	struct server server;

	if (!disk->number)
		return (struct holes) { fcntl(disk->fd, F_DUPFD_CLOEXEC, 0) };

	/* The image knows nothing of what is still in a cache above it. */
	if (fsync(disk->fd))
		return holes;
	origin = origin_of(disk->number);
	server = server_of(disk->number);
	holes.offset = origin.offset;
	if (origin.inode)
		holes.fd = open_origin(&origin);
	else if (server.number)
		start_map(&holes, &server);
	return holes;
}

void close_holes(struct holes *holes)
{
	if (holes->fd >= 0)
		close(holes->fd);
	if (holes->map)
		fclose(holes->map);
	if (holes->mapper) {
		kill(holes->mapper, SIGKILL);
		wait_for(holes->mapper);
	}
}

static struct extent ask_file(int fd, off_t from)
{
	off_t start = lseek(fd, from, SEEK_DATA), end;

	/* What is past the end of a file that has shrunk is an error to find by reading. */
	if (start < 0 && errno == ENXIO)
		return (struct extent) { MAX(from, lseek(fd, 0, SEEK_END)), FOR_EVER };
	if (start < 0)
		return (struct extent) { from, FOR_EVER };
	end = lseek(fd, start, SEEK_HOLE);
	return (struct extent) { start, end > start ? end : FOR_EVER };
}

static int64_t field(struct json_object *object, const char *key)
{
	return json_object_get_int64(json_object_object_get(object, key));
}

/* qemu-img prints an array with an extent on each line, in order. */
static struct extent ask_map(struct holes *holes, off_t from)
{
	struct extent *data = &holes->data;
	char line[512];

	while (data->end <= from || data->start == data->end) {
		char *brace = fgets(line, sizeof(line), holes->map) ? strchr(line, '{') : NULL;
		struct json_object *extent = brace ? json_tokener_parse(brace) : NULL;
		bool follows = field(extent, "start") == data->end && field(extent, "length") > 0;

		data->start = data->end;
		data->end = follows ? data->end + field(extent, "length") : FOR_EVER;
		if (follows && field(extent, "zero"))
			data->start = data->end;
		json_object_put(extent);
	}
	return *data;
}

/*
 * The first bytes between @from and @end that may hold data; empty and at @end if none
 * do. It is rounded outwards to HOLE_BYTES. @from must not go back between calls.
 */
struct extent next_data(struct holes *holes, off_t from, off_t end)
{
	struct extent data = { 0, FOR_EVER };

	if (holes->fd >= 0)
		data = ask_file(holes->fd, from + holes->offset);
	else if (holes->map)
		data = ask_map(holes, from + holes->offset);

	data.start = MAX(data.start - holes->offset, 0);
	data.start = data.start >= end ? end : MAX(data.start / HOLE_BYTES * HOLE_BYTES, from);
	data.end = MIN(roundup(data.end - holes->offset, HOLE_BYTES), end);
	return data;
}
