/* SPDX-License-Identifier: GPL-2.0-only */
/* Accessible Max Address Configuration. */
#ifndef HPA_ACCESSIBLE_MAX_ACCESSIBLE_MAX_H
#define HPA_ACCESSIBLE_MAX_ACCESSIBLE_MAX_H

#include "ata/drive.h"

#define HPA_CMD_ACCESSIBLE_MAX	0x78

/* The feature register */
enum { HPA_AMAC_GET_NATIVE, HPA_AMAC_SET, HPA_AMAC_FREEZE };

extern const struct hpa_rules hpa_accessible_max_rules;

#endif
