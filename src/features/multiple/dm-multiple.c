// SPDX-License-Identifier: GPL-2.0-only
/* READ MULTIPLE and WRITE MULTIPLE need nothing of the target. */

#include "features/multiple/multiple.h"
#include "features/parts.h"

const struct hpa_part hpa_multiple_part = {
	.rules	= &hpa_multiple_rules,
};
