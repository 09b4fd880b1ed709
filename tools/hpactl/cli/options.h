/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_CLI_OPTIONS_H
#define HPACTL_CLI_OPTIONS_H

#include "cli/request.h"

int parse_options(struct request *request, const char *command, int argc, char **argv);
const char *spell_options(const struct request *request, const char *command);
bool set_hpatab_option(struct request *request, const char *word);

#endif
