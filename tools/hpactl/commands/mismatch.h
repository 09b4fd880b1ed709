/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef HPACTL_COMMANDS_MISMATCH_H
#define HPACTL_COMMANDS_MISMATCH_H

#include "commands/plan.h"

_Noreturn void refuse_to_forget(const struct request *request, const struct findings *found);
void check_state(struct plan *plan, const struct request *request, const struct findings *found);

#endif
