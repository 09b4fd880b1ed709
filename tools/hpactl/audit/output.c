// SPDX-License-Identifier: GPL-2.0-only
/* What the tool prints. However much that is, it takes little room on disk and in memory. */

#include <ctype.h>
#include <poll.h>

#include "audit/output.h"
#include "base/file.h"
#include "base/text.h"

#define LOG_BYTES	(1 << 20)
#define TAIL_BYTES	4096
/* A tool that never stops printing must not keep the audit from its clock. */
#define MOST_READS	256

static struct pollfd from_tool = { -1, POLLIN };
static int log_fd;
static char tail[TAIL_BYTES];
static off_t total_bytes;

/* Return the descriptor for the tool to print to. The log gets the start of that, and the end. */
int open_output(const char *log_path)
{
	int ends[2];

	total_bytes = 0;
	log_fd = open(log_path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	if (log_fd < 0 || pipe2(ends, O_CLOEXEC))
		fail_errno("cannot make '%s'", log_path);
	from_tool.fd = ends[0];
	fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
	return ends[1];
}

/* A full disk cuts the log short, and is reported where the case is judged. */
static void add_to_log(const char *data, size_t bytes)
{
	if (log_fd >= 0 && write(log_fd, data, bytes) < 0) {
		close(log_fd);
		log_fd = -1;
	}
}

static void keep(const char *data, size_t bytes)
{
	size_t newest = MIN(bytes, TAIL_BYTES);

	if (total_bytes < LOG_BYTES)
		add_to_log(data, MIN(bytes, LOG_BYTES - total_bytes));
	total_bytes += bytes;
	memmove(tail, tail + newest, TAIL_BYTES - newest);
	memcpy(tail + TAIL_BYTES - newest, data + bytes - newest, newest);
}

/* Wait up to @milliseconds for output, and take what there is. */
void take_output(int milliseconds)
{
	for (int i = 0; i < MOST_READS && poll(&from_tool, 1, i ? 0 : milliseconds) > 0; i++) {
		ssize_t bytes = read(from_tool.fd, chunk, CHUNK_BYTES);

		if (bytes > 0) {
			keep(chunk, bytes);
		} else {
			close(from_tool.fd);
			from_tool.fd = -1;
		}
	}
}

/* Return the end of the output, in ASCII that is fit for a terminal, for JSON and for XML. */
const char *close_output(void)
{
	off_t bytes, unlogged;
	char *end = tail + TAIL_BYTES;

	take_output(0);
	close(from_tool.fd);
	from_tool.fd = -1;

	unlogged = MAX(total_bytes - LOG_BYTES, 0);
	if (unlogged > TAIL_BYTES) {
		const char *gap = text("\n[%jd bytes left out]\n", (intmax_t)unlogged - TAIL_BYTES);

		add_to_log(gap, strlen(gap));
	}
	add_to_log(end - MIN(unlogged, TAIL_BYTES), MIN(unlogged, TAIL_BYTES));
	close(log_fd);

	bytes = MIN(total_bytes, TAIL_BYTES);
	for (char *c = end - bytes; c < end; c++)
		*c = *c == '\r' ? '\n' : isprint((u8)*c) || *c == '\n' || *c == '\t' ? *c : '?';
	return text("%.*s%s", (int)bytes, end - bytes, bytes && end[-1] != '\n' ? "\n" : "");
}
