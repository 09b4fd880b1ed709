/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_OUTPUT_H
#define HPACTL_AUDIT_OUTPUT_H

#include "base/basics.h"

int open_output(const char *log_path);
void take_output(int milliseconds);
const char *close_output(void);

#endif
