/* SPDX-License-Identifier: GPL-2.0-only */
/* Doing a step to a drive, as a host would. */
#ifndef HPA_RULES_SEND_H
#define HPA_RULES_SEND_H

#include "steps.h"

enum rules_route { RULES_BY_TASKFILE, RULES_BY_PASS_THROUGH };

/* For any step but a new drive. If the first of a pair fails, @exchange has that result. */
void hpa_rules_send(struct rules_drive *drive, enum rules_route route,
		    const struct rules_step *step, struct rules_exchange *exchange);

#endif
