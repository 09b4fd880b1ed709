// SPDX-License-Identifier: GPL-2.0-only
/*
 * The signals that would end the program. From its first change on, a command holds them
 * back. It then either finishes, or stops at a point where it can undo what it has done.
 */

#include <signal.h>

#include "base/signals.h"

static const int ending_signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGXFSZ };

static enum { DELIVERED, HELD, HANDLED } state;
static sigset_t held;
static int caught;

static bool is_ignored(int number)
{
	struct sigaction action;

	return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

void hold_signals(void)
{
	if (state != DELIVERED)
		return;
	state = HELD;
	sigemptyset(&held);
	for (size_t i = 0; i < ARRAY_SIZE(ending_signals); i++)
		sigaddset(&held, ending_signals[i]);
	/* Respect nohup. */
	if (is_ignored(SIGHUP))
		sigdelset(&held, SIGHUP);
	/* A child's end wakes is_interrupted(). */
	signal(SIGCHLD, SIG_DFL);
	sigaddset(&held, SIGCHLD);
	sigprocmask(SIG_BLOCK, &held, NULL);
}

/* A signal that has been held back takes effect now. */
void release_signals(void)
{
	if (state == HELD)
		sigprocmask(SIG_UNBLOCK, &held, NULL);
	state = DELIVERED;
}

static void on_signal(int number)
{
	__atomic_store_n(&caught, number, __ATOMIC_RELAXED);
}

/* For a command that may wait long in read() or write(): a signal makes those fail with EINTR. */
void handle_signals(void)
{
	struct sigaction action = { .sa_handler = on_signal };

	for (size_t i = 0; i < ARRAY_SIZE(ending_signals); i++)
		if (!is_ignored(ending_signals[i]))
			sigaction(ending_signals[i], &action, NULL);
	release_signals();
	state = HANDLED;
}

/*
 * Return the signal that has asked the program to end, or 0. While signals are held, this
 * waits up to @milliseconds for one, or until a child ends.
 */
int is_interrupted(int milliseconds)
{
	struct timespec limit = { milliseconds / 1000, milliseconds % 1000 * 1000000 };
	int number;

	while (state == HELD && (number = sigtimedwait(&held, NULL, &limit)) > 0) {
		if (number != SIGCHLD)
			caught = number;
		limit = (struct timespec) {};
	}
	return __atomic_load_n(&caught, __ATOMIC_RELAXED);
}

/* Hold the caught signal again, so that the program ends by it and not with an exit code. */
void resend_signal(void)
{
	if (state != HELD || !caught)
		return;
	signal(caught, SIG_DFL);
	raise(caught);
}
