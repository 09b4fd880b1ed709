// SPDX-License-Identifier: GPL-2.0-only
/* What /proc says of other processes. */

#include <glob.h>

#include "base/process.h"
#include "base/text.h"

/* The number after @key in the status of @pid in /proc, or 0 */
pid_t related_process(pid_t pid, const char *key)
{
	char *path = text("/proc/%d/status", pid), line[256];
	FILE *status = fopen(path, "re");
	pid_t found = 0;

	while (status && !found && fgets(line, sizeof(line), status))
		if (starts_with(line, key))
			found = atoi(line + strlen(key));
	if (status)
		fclose(status);
	free(path);
	return found;
}

/* Name one program that has the device open, or return NULL. */
const char *find_user(dev_t number)
{
	glob_t fds = {};
	struct stat st;

	glob("/proc/[0-9]*/fd/*", GLOB_NOSORT, NULL, &fds);
	for (size_t i = 0; i < fds.gl_pathc; i++) {
		int pid = atoi(fds.gl_pathv[i] + strlen("/proc/"));
		char name[16] = "";
		int fd;

		if (stat(fds.gl_pathv[i], &st) || !S_ISBLK(st.st_mode) || st.st_rdev != number)
			continue;
		fd = open(text("/proc/%d/comm", pid), O_RDONLY | O_CLOEXEC);
		if (read(fd, name, sizeof(name) - 1) > 0)
			return text("%s (process %d)", strtok(name, "\n"), pid);
	}
	return NULL;
}
