// SPDX-License-Identifier: GPL-2.0-only
/* Reading, writing and flushing files, where a failure ends the program. */

#include <libgen.h>

#include "base/file.h"
#include "base/text.h"

char chunk[CHUNK_BYTES] __attribute__((aligned(4096)));

int must_open(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd < 0)
		fail(errno == EBUSY ? EXIT_IN_USE : EXIT_SYSTEM, "cannot open '%s': %m", path);
	return fd;
}

void read_at(int fd, void *data, size_t bytes, off_t offset, const char *path)
{
	for (size_t done = 0; done < bytes;) {
		ssize_t n = pread(fd, (char *)data + done, bytes - done, offset + done);

		if (n < 0)
			fail_errno("cannot read '%s'", path);
		if (!n)
			fail(EXIT_SYSTEM, "'%s' ends too soon", path);
		done += n;
	}
}

void write_at(int fd, const void *data, size_t bytes, off_t offset, const char *path)
{
	for (size_t done = 0; done < bytes;) {
		ssize_t n = pwrite(fd, (const char *)data + done, bytes - done, offset + done);

		if (n <= 0)
			fail_errno("cannot write '%s'", path);
		done += n;
	}
}

/* A pipe has nothing to flush, nor have the directories of some file systems. */
void must_sync(int fd, const char *path)
{
	if (fsync(fd) && errno != EINVAL)
		fail_errno("cannot flush '%s'", path);
}

/* Make a new name last through a crash. */
void sync_directory_of(const char *path)
{
	char *directory = dirname(text("%s", path));
	int fd = must_open(directory, O_RDONLY | O_DIRECTORY);

	must_sync(fd, directory);
	close(fd);
}

void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		fail_errno("standard output");
}

bool is_zero(const void *data, size_t bytes)
{
	const char *first = data;

	return !bytes || (!*first && !memcmp(first, first + 1, bytes - 1));
}
