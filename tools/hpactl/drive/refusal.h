/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_REFUSAL_H
#define HPACTL_DRIVE_REFUSAL_H

#include "drive/drive.h"

_Noreturn void refuse(const struct drive *drive, const char *reason, int exit_code);
void require_open(struct drive *drive);
void require_unlocked(struct drive *drive);
void require_finished(const struct drive *drive, unsigned int kinds);

#endif
