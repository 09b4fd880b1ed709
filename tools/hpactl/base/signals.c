// SPDX-License-Identifier: GPL-2.0-only
/* Holding back the signals that would end the program, until it can clear up. */

#include <signal.h>

#include "hpactl.h"

static sigset_t held;
static int caught;

void hold_signals(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGQUIT, SIGPIPE, SIGCHLD };

	sigemptyset(&held);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaddset(&held, numbers[i]);
	/* nohup has asked for it to be ignored. */
	if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
		sigaddset(&held, SIGHUP);
	sigprocmask(SIG_BLOCK, &held, NULL);
	if (sigismember(&held, SIGHUP))
		signal(SIGHUP, SIG_DFL);
	signal(SIGCHLD, SIG_DFL);
}

/* Wait for up to so long, or until a child ends. Return whether it is time to stop. */
bool is_interrupted(int milliseconds)
{
	struct timespec limit = { milliseconds / 1000, milliseconds % 1000 * 1000000 };
	int number;

	for (; (number = sigtimedwait(&held, NULL, &limit)) > 0; limit = (struct timespec) {})
		if (number != SIGCHLD)
			caught = number;
	return caught;
}

/* For the last moment: whoever started the program should see the signal, not an exit code. */
void die_if_interrupted(void)
{
	if (!caught)
		return;
	fflush(stdout);
	signal(caught, SIG_DFL);
	raise(caught);
	sigprocmask(SIG_UNBLOCK, &held, NULL);
}
