// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switch offset mode through the open that is standard input, and make no other.
 *
 *   own_switch on|off|reset
 */

#include "own_open.h"

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(2, "usage: own_switch on|off|reset");
	errno = strcmp(argv[1], "reset") ? switch_by(STDIN_FILENO, !strcmp(argv[1], "on")) :
					   reset_by(STDIN_FILENO, SG_SCSI_RESET_BUS);
	if (errno)
		err(1, "%s", argv[1]);
	return 0;
}
