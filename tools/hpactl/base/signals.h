/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_SIGNALS_H
#define HPACTL_BASE_SIGNALS_H

#include "base/basics.h"

void hold_signals(void);
void release_signals(void);
void handle_signals(void);
int is_interrupted(int milliseconds);
void resend_signal(void);

#endif
