/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_AUDIT_RUN_H
#define HPACTL_AUDIT_RUN_H

#include "cli/request.h"

bool run_cases(const struct request *request);

#endif
