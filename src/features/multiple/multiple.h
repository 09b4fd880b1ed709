/* SPDX-License-Identifier: GPL-2.0-only */
/* READ MULTIPLE and WRITE MULTIPLE. */
#ifndef HPA_MULTIPLE_MULTIPLE_H
#define HPA_MULTIPLE_MULTIPLE_H

#include "ata/execute.h"

extern const struct hpa_rules hpa_multiple_rules;

#endif
