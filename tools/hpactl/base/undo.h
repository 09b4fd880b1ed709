/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_UNDO_H
#define HPACTL_BASE_UNDO_H

#include "base/basics.h"

typedef void undo_step(void);

void push_undo(undo_step *step);
void cancel_undo(undo_step *step);
pid_t fork_afresh(void);
void stop_if_interrupted(int milliseconds);

#endif
