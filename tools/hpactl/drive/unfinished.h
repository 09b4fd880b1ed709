/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_DRIVE_UNFINISHED_H
#define HPACTL_DRIVE_UNFINISHED_H

#include "base/basics.h"

bool take_name(const char *name);
void clear_up_other_names(void);
void mark_unfinished(const char *name);
void mark_finished(void);
void warn_of_unfinished(void);

#endif
