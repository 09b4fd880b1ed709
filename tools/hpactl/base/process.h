/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_BASE_PROCESS_H
#define HPACTL_BASE_PROCESS_H

#include "base/basics.h"

pid_t related_process(pid_t pid, const char *key);
const char *find_user(dev_t number);

#endif
