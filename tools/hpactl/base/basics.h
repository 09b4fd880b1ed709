/* SPDX-License-Identifier: GPL-2.0-only */
/* What every file of hpactl uses. */
#ifndef HPACTL_BASE_BASICS_H
#define HPACTL_BASE_BASICS_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "ata/profile.h"
#include "ata/taskfile.h"

#define SECTOR_BYTES	512
#define MIB_SECTORS	2048
#define RUN_DIRECTORY	"/run/hpactl"

/* Scripts depend on these; the man page lists them. */
enum exit_code {
	EXIT_SYSTEM = 1,
	EXIT_USAGE,
	EXIT_REFUSED,
	EXIT_IN_USE,
	EXIT_UNSAFE,
	EXIT_NO_DEVICE,
	EXIT_FINDINGS,
};

/* A function that cannot do its job ends the program. These first run the stack in undo.c. */
_Noreturn void leave(int exit_code);
_Noreturn void fail(int exit_code, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void fail_errno(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
