/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_HELP_H
#define HPACTL_CLI_HELP_H

#include "base/basics.h"

char *usage_of(const char *command, const char *arguments);
void print_options(const char *command);
void print_general_help(void);

#endif
