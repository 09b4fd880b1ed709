/* SPDX-License-Identifier: GPL-2.0-only */
/* Running a part of hpactl in a process of its own, since it keeps state and exits on a refusal. */
#ifndef TESTS_DECISIONS_CHILD_H
#define TESTS_DECISIONS_CHILD_H

#include <sys/mman.h>
#include <sys/wait.h>

#include "base/text.h"
#include "kselftest.h"

/* All that the last child has printed */
static char said[1 << 16];

/* text() frees nothing. A sanitizer's own status must be none of hpactl's. */
const char *__asan_default_options(void)
{
	return "detect_leaks=0:exitcode=99";
}

/* Return the exit status. */
static inline int in_child(void (*function)(const void *row), const void *row)
{
	int output = memfd_create("said", 0), status;
	ssize_t bytes;
	pid_t child;

	fflush(NULL);
	child = fork();
	if (!child) {
		dup2(output, STDOUT_FILENO);
		dup2(output, STDERR_FILENO);
		function(row);
		leave(0);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		ksft_exit_fail_msg("cannot run a child: %m\n");
	bytes = pread(output, said, sizeof(said) - 1, 0);
	said[MAX(bytes, 0)] = 0;
	close(output);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* Whether the last child, whose status was @code, has ended with @wanted and printed @words */
static inline bool has_ended_with(int code, int wanted, const char *words)
{
	if (code == wanted && *words && strstr(said, words))
		return true;
	ksft_print_msg("wanted status %d and '%s', got %d: %s\n", wanted, words, code,
		       replace(said, '\n', "\n# "));
	return false;
}

#endif
