/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_MODULE_H
#define HPACTL_DRIVE_MODULE_H

#include "base/basics.h"

void load_module(void);
void require_own_module(void);
void warn_of_other_module(void);

#endif
