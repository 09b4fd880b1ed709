// SPDX-License-Identifier: GPL-2.0-only
/* Trying again for a short while. */

#include "base/retry.h"

/* Pause, unless three seconds have gone that way. udev opens a disk after each change. */
bool keep_waiting(int *tries)
{
	return (*tries)++ < 60 && !usleep(50000);
}
