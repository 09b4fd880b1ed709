/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_NAMED_LOCK_H
#define HPACTL_BASE_NAMED_LOCK_H

#include "base/basics.h"

bool try_named_lock(const char *key);
void release_named_lock(const char *key);
void await_named_lock(const char *key, const char *what);

#endif
