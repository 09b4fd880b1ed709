/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_RETRY_H
#define HPACTL_BASE_RETRY_H

#include "base/basics.h"

bool keep_waiting(int *tries);

#endif
