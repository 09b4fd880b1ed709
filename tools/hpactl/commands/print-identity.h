/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_PRINT_IDENTITY_H
#define HPACTL_COMMANDS_PRINT_IDENTITY_H

#include "commands/identity.h"
#include "drive/drive.h"

void print_identity(const struct drive *drive, const struct identity *identity);

#endif
