// SPDX-License-Identifier: GPL-2.0-only
/*
 * The undo stack, and the one way out of the program. Whether a command succeeds, fails or
 * is interrupted, the steps that are still on the stack run, the newest first.
 */

#include <assert.h>
#include <stdarg.h>

#include "base/signals.h"
#include "base/undo.h"

static void (*stack[16])(void);
static size_t depth;

/* Call this before the change that @step undoes. It holds signals back. */
void push_undo(undo_step *step)
{
	hold_signals();
	assert(depth < ARRAY_SIZE(stack));
	stack[depth++] = step;
}

/* The change is to stay. @step need not be on the stack. */
void cancel_undo(undo_step *step)
{
	size_t kept = 0;

	for (size_t i = 0; i < depth; i++)
		if (stack[i] != step)
			stack[kept++] = stack[i];
	depth = kept;
}

/* The child starts with an empty stack, and gets signals as any program does. */
pid_t fork_afresh(void)
{
	pid_t child;

	fflush(NULL);
	child = fork();
	if (!child) {
		depth = 0;
		release_signals();
	}
	return child;
}

/* A step that fails comes here again. The other steps still run, and the first failure counts. */
void leave(int exit_code)
{
	static int first_code;

	first_code = first_code ?: exit_code;
	while (depth)
		stack[--depth]();
	fflush(stdout);
	release_signals();
	exit(first_code);
}

void fail(int exit_code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vwarnx(format, args);
	va_end(args);
	leave(exit_code);
}

void fail_errno(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vwarn(format, args);
	va_end(args);
	leave(EXIT_SYSTEM);
}

/* A point where the command may stop. It waits as is_interrupted() does. */
void stop_if_interrupted(int milliseconds)
{
	if (!is_interrupted(milliseconds))
		return;
	resend_signal();
	fail(EXIT_SYSTEM, "interrupted; clearing up");
}
