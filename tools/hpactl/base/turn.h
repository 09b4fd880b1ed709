/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_TURN_H
#define HPACTL_BASE_TURN_H

#include "base/basics.h"

bool try_turn(const char *key);
void end_turn(const char *key);
void await_turn(const char *key, const char *what);

#endif
